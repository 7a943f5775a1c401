// Prints how far one call lifts the peak resident size above what the input already takes.
import { existsSync, readFileSync } from "node:fs";
import { type Dtype, logPfaffian } from "@ltlt/pfaffian";
import { checkLogarithm } from "../problems/checks";
import { TYPES } from "../problems/numbers";
import { skewProblem } from "../problems/skew";

/** On Linux, maxRSS starts from the parent's size. */
function peakKibibytes(): number {
  const status = "/proc/self/status";
  const line = existsSync(status) && readFileSync(status, "utf8").match(/VmHWM:\s*(\d+)/);
  return line ? Number(line[1]) : process.resourceUsage().maxRSS;
}

const [dtype, n, overwrite] = process.argv.slice(2) as [Dtype, string, string];
const { A, pfaffian } = skewProblem(dtype, Number(n));
const before = process.memoryUsage.rss();
const got = logPfaffian(A, { overwrite: overwrite === "true" });
const peak = peakKibibytes() * 1024;
checkLogarithm(got, pfaffian, TYPES[dtype].tolerance);
console.log(String(peak - before));
