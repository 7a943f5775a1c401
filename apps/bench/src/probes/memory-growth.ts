// Prints how much the resident size grows over many calls, once the heap has found its size.
import { type Dtype, logPfaffian } from "@ltlt/pfaffian";
import { checkLogarithm } from "../problems/checks";
import { TYPES } from "../problems/numbers";
import { skewProblem } from "../problems/skew";

const [dtype, n, calls] = process.argv.slice(2) as [Dtype, string, string];
const { A, pfaffian } = skewProblem(dtype, Number(n));

function residentAfter(count: number): number {
  for (let call = 0; call < count; call++) {
    checkLogarithm(logPfaffian(A), pfaffian, TYPES[dtype].tolerance);
  }
  return process.memoryUsage.rss();
}

const before = residentAfter(Number(calls) / 5);
console.log(String(residentAfter(Number(calls)) - before));
