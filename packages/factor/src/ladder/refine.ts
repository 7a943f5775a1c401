// One step of refinement. With P X Pᵀ = L T Lᵀ + E, ln Pf(X) exceeds that of the factors by
// ½·tr((L T Lᵀ)⁻¹·E), up to the square of that. E comes from products that do not round.
import {
  Block,
  copy,
  multiply,
  STRICTLY_LOWER,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { im, re, TRAITS } from "@ltlt/matrix/internal";
import { permutedInverse } from "../factors/inverse";
import { type Factors, factorsIn, unpackL } from "../factors/packed";
import { singularColumn } from "../factors/solve";
import { range } from "../flame/ranges";
import { Workspace } from "../flame/workspace";
import { pfaffianOfFactors } from "../ltlt/factor-and-invert";
import { planOf } from "../ltlt/options";
import { factor } from "../ltlt/run";
import { type Estimated, FAILED } from "../scaling/estimate";
import { exponentOf } from "../scaling/exponents";

const DEPTH = 192;
/** Refining takes about as long as this many eliminations. */
export const REFINING_COST = 20;

/** Sums of 2n products of two numbers with this many bits are exact. */
function headBitsFor(order: number): number {
  return Math.floor((50 - Math.log2(order)) / 2);
}

/** What is left of an error: its square, and the round-off in E and in the product of the pivots. */
export function errorAfterRefining(error: number, order: number): number {
  return (
    error * (error + 2 ** (5 - headBitsFor(order))) + (2 + Math.sqrt(order)) * 2 * Number.EPSILON
  );
}

/** The Pfaffian of X's strict lower triangle, given the error of a plain elimination. */
export function refinedPfaffian(X: Block, plainError: number): Estimated {
  const { dtype, rows: n } = X;
  return withScratch(() => {
    const f = new Workspace(scratch(dtype, n, n), true);
    copy(X, f.X, STRICTLY_LOWER);
    factor(f, planOf({}, n));
    const factors = factorsIn(f, f.X);
    if (singularColumn(factors) !== undefined) return FAILED;
    const E = residual(X, factors, headBitsFor(n));
    const [real, imaginary] = halfTrace(permutedInverse(factors), E);
    const size = Math.exp(real);
    const value = pfaffianOfFactors(f).multiply(
      size * Math.cos(imaginary),
      size * Math.sin(imaginary),
    );
    const error = errorAfterRefining(Math.max(plainError, Math.hypot(real, imaginary)), n);
    return Number.isFinite(error) ? { value, error } : FAILED;
  });
}

/** P X Pᵀ − L T Lᵀ in a strict lower triangle. L T Lᵀ = L·Wᵀ − W·Lᵀ, for the W below. */
function residual(X: Block, factors: Factors, headBits: number): Block {
  const { dtype, rows: n } = X;
  const E = permuted(X, factors.permutation);
  const L = Block.of(unpackL(dtype, factors));
  const [head, tail, wHead, wTail, sum] = [0, 1, 2, 3, 4].map(() => scratch(dtype, n, n));
  splitFactors(L, factors.tau, headBits, { head, tail, wHead, wTail });
  const add = (alpha: number, A: Block, B: Block, beta: number, C: Block): void => {
    // Column j of either factor is zero above row j − 1.
    for (let start = 0; start < n; start += DEPTH) {
      const [rows, depth] = [
        range(Math.max(0, start - 1), n),
        range(start, Math.min(n, start + DEPTH)),
      ];
      const [a, b, c] = [A.view(rows, depth), B.view(rows, depth), C.view(rows, rows)];
      multiply({ alpha, A: a, B: b.transposed() }, start === 0 ? beta : 1, c, STRICTLY_LOWER);
      multiply({ alpha: -alpha, A: b, B: a.transposed() }, 1, c, STRICTLY_LOWER);
    }
  };
  add(1, head, wHead, 0, sum);
  const { parts } = TRAITS[dtype];
  const { data } = E.store;
  for (let j = 0; j < n; j++) {
    const [to, from, sums] = [E.position(0, j) * parts, sum.position(0, j) * parts, sum.store.data];
    for (let k = (j + 1) * parts; k < n * parts; k++) data[to + k] -= sums[from + k];
  }
  add(-1, tail, wHead, 1, E);
  add(-1, L, wTail, 1, E);
  return E;
}

/** L = head + tail and W = wHead + wTail, where the heads have `bits` bits on a common grid. */
function splitFactors(
  L: Block,
  tau: Block,
  bits: number,
  { head, tail, wHead, wTail }: Record<"head" | "tail" | "wHead" | "wTail", Block>,
): void {
  const n = L.rows;
  const { parts } = TRAITS[L.dtype];
  let largest = 0;
  for (let j = 0; j < tau.rows; j++)
    largest = Math.max(largest, Math.abs(re(tau.get(j))) + Math.abs(im(tau.get(j))));
  const lGrid = 1.5 * 2 ** (52 - bits);
  const wGrid = lGrid * 2 ** (exponentOf(largest) + 1);
  const source = L.store.data;
  for (let j = 0; j < n; j++) {
    // Column j + 1 of W is τ[j] times column j of L.
    const t = j < tau.rows ? tau.get(j) : 0;
    const [a, b] = [re(t), im(t)];
    const [aHead, bHead] = [a + wGrid - wGrid, b + wGrid - wGrid];
    for (let i = 0; i < n; i++) {
      for (let part = 0; part < parts; part++) {
        const x = source[L.position(i, j) * parts + part];
        const y = parts === 1 ? 0 : (2 * part - 1) * source[L.position(i, j) * 2 + 1 - part];
        const xHead = x + lGrid - lGrid;
        const yHead = y + lGrid - lGrid;
        const exact = aHead * xHead + bHead * yHead;
        const rest = aHead * (x - xHead) + (a - aHead) * x + bHead * (y - yHead) + (b - bHead) * y;
        const top = exact + wGrid - wGrid;
        head.store.data[head.position(i, j) * parts + part] = xHead;
        tail.store.data[tail.position(i, j) * parts + part] = x - xHead;
        wHead.store.data[wHead.position(i, (j + 1) % n) * parts + part] = top;
        wTail.store.data[wTail.position(i, (j + 1) % n) * parts + part] = exact - top + rest;
      }
    }
  }
}

function permuted(X: Block, permutation: readonly number[]): Block {
  const result = scratch(X.dtype, X.rows, X.rows);
  const { parts } = TRAITS[X.dtype];
  const [from, to] = [X.store.data, result.store.data];
  for (let j = 0; j < X.rows; j++) {
    for (let i = j + 1; i < X.rows; i++) {
      const p = permutation[i];
      const q = permutation[j];
      const at = X.position(Math.max(p, q), Math.min(p, q)) * parts;
      for (let part = 0; part < parts; part++) {
        to[result.position(i, j) * parts + part] = Math.sign(p - q) * from[at + part];
      }
    }
  }
  return result;
}

/** ½·tr(M·E) = −Σ M[i, j]·E[i, j] over the strict lower triangle. */
function halfTrace(M: Block, E: Block): [re: number, im: number] {
  const { parts } = TRAITS[M.dtype];
  const [m, e] = [M.store.data, E.store.data];
  let [real, imaginary] = [0, 0];
  for (let j = 0; j < M.rows; j++) {
    for (let i = j + 1; i < M.rows; i++) {
      const a = M.position(i, j) * parts;
      const b = E.position(i, j) * parts;
      real -= m[a] * e[b];
      if (parts === 1) continue;
      real += m[a + 1] * e[b + 1];
      imaginary -= m[a] * e[b + 1] + m[a + 1] * e[b];
    }
  }
  return [real, imaginary];
}
