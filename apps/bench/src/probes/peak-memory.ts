// Prints how far one call lifts the peak resident size above what the input already takes.
import { type Dtype, logPfaffian } from "@ltlt/pfaffian";
import { peakKibibytes } from "../peak";
import { checkLogarithm } from "../problems/checks";
import { TYPES } from "../problems/numbers";
import { skewProblem } from "../problems/skew";

const [dtype, n, overwrite] = process.argv.slice(2) as [Dtype, string, string];
const { A, pfaffian } = skewProblem(dtype, Number(n));
const before = process.memoryUsage.rss();
const got = logPfaffian(A, { overwrite: overwrite === "true" });
const peak = peakKibibytes() * 1024;
checkLogarithm(got, pfaffian, TYPES[dtype].tolerance);
console.log(String(peak - before));
