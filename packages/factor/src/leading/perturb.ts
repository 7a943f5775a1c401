// A sweep gives the exact Pfaffians of some A + E, where each |E[i, j]| is about ε times the sizes of the
// terms that were added up there. To sweep again with such an E shows what it does, whatever A's scaling.
import {
  type Block,
  multiply,
  STRICTLY_LOWER,
  scale,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { probe } from "../scaling/estimate";
import { sweep } from "./sweep";

/** The kernels round away what is below 2⁻⁴⁵³ of the largest entry, which is less than ε times this. */
const ROUNDED_AWAY = 1e-120;
/** Products of numbers above this, and their differences, stay above that. */
const HARMLESS = 1e-48;

/** For each entry, the sizes of the terms that a sweep adds to it. */
export interface Terms {
  /** Σ |l|·|x|ᵀ + |x|·|l|ᵀ, as a real strict lower triangle in scratch memory. */
  readonly W: Block;
  /** What may have been rounded away, over ε. */
  readonly floor: number;
}

/** Inside `withScratch`. */
export function termsOf(A: Block, largest: number): Terms {
  const [n, { parts }] = [A.rows, TRAITS[A.dtype]];
  const W = scratch("float64", n, n);
  scale(W, 0, STRICTLY_LOWER);
  // Each x is of A's size, and each l of size 1.
  let mayHaveUnderflowed = leastEntry(A) < HARMLESS * largest;
  sweep(A, largest, 1, (pairs, indices) =>
    withScratch(() => {
      const low = indices.reduce((a, b) => Math.min(a, b));
      const size = indices.reduce((a, b) => Math.max(a, b)) + 1 - low;
      // The sizes, by index, and the same with each l and x exchanged.
      const [G, H] = [0, 1].map(() => scratch("float64", size, pairs.columns));
      for (const sizes of [G, H]) scale(sizes, 0);
      const [given, own] = [pairs.store.data, G.store.data];
      for (let c = 0; c < pairs.columns; c++) {
        const [g, h] = [G.position(-low, c), H.position(-low, c ^ 1)];
        const harmless = c % 2 === 0 ? HARMLESS : HARMLESS * largest;
        for (let i = (c | 1) + 1; i < pairs.rows; i++) {
          const at = pairs.position(i, c) * parts;
          const entry = Math.abs(given[at]) + (parts === 2 ? Math.abs(given[at + 1]) : 0);
          if (entry > 0 && entry < harmless) mayHaveUnderflowed = true;
          own[g + indices[i]] = entry;
          H.store.data[h + indices[i]] = entry;
        }
      }
      multiply(
        { alpha: 1, A: G, B: H.transposed() },
        1,
        W.part(low, low, size, size),
        STRICTLY_LOWER,
      );
    }),
  );
  return { W, floor: mayHaveUnderflowed ? ROUNDED_AWAY * largest : 0 };
}

/** The least part that is not zero, in a strict lower triangle. */
function leastEntry(A: Block): number {
  const [{ data }, { parts }] = [A.store, TRAITS[A.dtype]];
  let least = Number.POSITIVE_INFINITY;
  for (let j = 0; j < A.columns; j++) {
    for (let at = A.position(j + 1, j) * parts, end = A.position(A.rows, j) * parts; at < end; at++)
      if (data[at] !== 0 && Math.abs(data[at]) < least) least = Math.abs(data[at]);
  }
  return least;
}

/** A in scratch memory, with each entry changed at random by about `share` of its size, and of its terms if given. */
export function perturbed(A: Block, share: number, seed: number, terms?: Terms): Block {
  const [n, { parts }] = [A.rows, TRAITS[A.dtype]];
  const B = scratch(A.dtype, n, n);
  const [from, to, sizes] = [A.store.data, B.store.data, terms?.W.store.data];
  const floor = terms?.floor ?? 0;
  for (let j = 0; j < n; j++) {
    const [a, b, w] = [A.position(0, j), B.position(0, j), terms?.W.position(0, j) ?? 0];
    for (let k = (j + 1) * parts; k < n * parts; k++) {
      const entry = from[a * parts + k];
      const size = Math.abs(entry) + floor + (sizes ? sizes[w + (k >> (parts - 1))] : 0);
      to[b * parts + k] = entry + share * size * probe(k, seed * n + j);
    }
  }
  return B;
}
