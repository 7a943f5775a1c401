// The paper's loop invariants, after every iteration. m is the last column that is eliminated, plus one.
import { Plain, Random, times } from "@ltlt/testing";
import { expect, test } from "vitest";
import { ALGORITHMS, ltlt } from "../src";
import { PIVOTED, product, tameFactors } from "./support";

const before = (L, m) => Plain.of(L).map((x, i, j) => (j < m ? x : +(i === j)));

/** All transforms are applied, so undoing them gives the input. */
const applied = (A, { L, X }) => product(L, X).distance(A);

/** The last transform is not applied, so its column is still τ·l, and the others undo the rest. */
function lastPending(A, { L, X, end: m }) {
  const unfinished = Plain.of(X);
  for (let i = m; i < A.rows; i++)
    unfinished.setSkew(i, m - 1, times(X.get(m, m - 1), L.get(i, m)));
  return product(before(L, m), unfinished).distance(A);
}

/** The trailing matrix is untouched, and the finished columns are those of L·T·Lᵀ. */
function untouched(A, { L, X, end: m }) {
  const T = Plain.of(X).map((x, i, j) => (Math.min(i, j) < m ? x : 0));
  const LTLt = product(L, T);
  return A.map((_, i, j) => (Math.min(i, j) < m ? LTLt.get(i, j) : X.get(i, j))).distance(A);
}

const DEFECTS = { 1: applied, "2a": lastPending, "2b": lastPending, 3: untouched };
const EXPECTED = {
  right: "1",
  left: "3",
  "two-step": "1",
  "blocked-right": "1",
  "fused-2a": "2a",
  "fused-2b": "2b",
  "blocked-left": "3",
  "blocked-wimmer": "1",
};
const WIDTHS = { right: 1, left: 1, "two-step": 2 };

const runs = [
  ...ALGORITHMS.map((algorithm) => ({ algorithm, pivot: false })),
  ...PIVOTED.map((algorithm) => ({ algorithm, pivot: true })),
];

test.each(runs)("$algorithm, pivot $pivot", ({ algorithm, pivot }) => {
  for (const dtype of ["float64", "complex128"]) {
    for (const [n, blockSize] of [
      [13, 1],
      [14, 3],
      [15, 4],
    ]) {
      const A = pivot ? new Random(n, dtype).skew(n) : tameFactors(dtype, n, n).A;
      const steps = [];
      const options = { algorithm, pivot, blockSize };
      const f = ltlt(A.as(dtype), { ...options, onIteration: (step) => steps.push(step) });

      let start = algorithm === "fused-2b" ? 1 : 0;
      for (const step of steps) {
        const end = Math.min(n - 1, start + (WIDTHS[algorithm] ?? blockSize));
        expect(step).toMatchObject({ invariant: EXPECTED[algorithm], start, end });
        expect(DEFECTS[step.invariant](A.on(step.permutation), step)).toBeLessThan(1e-13);
        start = end;
      }
      expect(start).toBe(n - 1);
      expect(Plain.of(f.T).distance(steps.at(-1).X)).toBe(0);
      expect(Plain.of(f.L).distance(ltlt(A.as(dtype), options).L)).toBe(0);

      // The checks tell the invariants apart.
      const second = steps[1];
      const others = new Set(
        Object.values(DEFECTS).filter((defect) => defect !== DEFECTS[second.invariant]),
      );
      for (const defect of others)
        expect(defect(A.on(second.permutation), second)).toBeGreaterThan(1e-6);
    }
  }
});
