// The Pfaffian-only loop modulo an integer, on the floating-point kernels. Residues lie about zero, and
// are so small that all the sums of an elimination are exact; only a column that comes up is reduced.
import {
  applyPairs,
  type Block,
  delayedColumn,
  scratch,
  symmetricSwap,
} from "@ltlt/kernels/internal";

/** Sums of products stay below this, which leaves room for entries up to `LARGEST_ENTRY`, and for reducing. */
const LARGEST_SUM = 2 ** 51;
export const LARGEST_ENTRY = 2 ** 49;
/** Adding and subtracting this rounds to an integer. */
const ROUNDER = 1.5 * 2 ** 52;
const PANEL_WIDTH = 48;
const MOST_LIMBS = 6;

/** The largest modulus whose residues need no splitting at this order. */
export function largestPlainModulus(order: number): number {
  return Math.floor(Math.sqrt((4 * LARGEST_SUM) / order)) - 4;
}

/** A multiplier is split into `count` limbs in base `radix`, each of which makes a pair of its own. */
export interface Limbs {
  readonly count: number;
  readonly radix: number;
}

/** Undefined if the modulus is too large for doubles. */
export function limbsFor(modulus: number, order: number): Limbs | undefined {
  for (let count = 1; count <= MOST_LIMBS; count++) {
    const radix = count === 1 ? modulus : 2 ** Math.ceil(Math.log2(modulus) / count);
    if (order * count * (radix / 2 + 1) * (modulus / 2 + 1) <= LARGEST_SUM) return { count, radix };
  }
  return undefined;
}

/** Undefined if x and the modulus have a common factor. */
function inverseModulo(x: number, modulus: number): number | undefined {
  let [a, b, u, v] = [x < 0 ? x + modulus : x, modulus, 1, 0];
  while (b !== 0) {
    const quotient = Math.floor(a / b);
    const rest = a - quotient * b;
    const next = u - quotient * v;
    a = b;
    b = rest;
    u = v;
    v = next;
  }
  return a === 1 ? u : undefined;
}

/**
 * Pf(X) modulo `modulus`, from 0 up, inside `withScratch`. X is a float64 strict lower triangle of
 * integers, and is destroyed. Undefined if a pivot has no inverse, which a prime rules out.
 */
export function modularPfaffian(X: Block, modulus: number, limbs: Limbs): number | undefined {
  const n = X.rows;
  const ring = new Ring(modulus, limbs);
  const step = 2 * limbs.count;
  const pairs = scratch("float64", n, PANEL_WIDTH + step);
  let product = 1;
  for (let j = 0, queued = 0; j < n; j += 2) {
    const size = n - j;
    const [rest, delayed] = [X.part(j, j, size, size), pairs.part(j, 0, size, queued)];
    const [l, x] = [pairs.part(j, queued, size, 1), pairs.part(j, queued + 1, size, 1)];
    delayedColumn(rest, delayed, 0, l);
    const row = ring.firstNonZero(l);
    if (row === size) return 0;
    if (row > 1) {
      symmetricSwap(rest, 1, row);
      swapRows(pairs.part(j, 0, size, queued + 1), 1, row);
    }
    const pivot = ring.reduce(l.get(1) as number);
    const inverse = inverseModulo(pivot, modulus);
    if (inverse === undefined) return undefined;
    product = ring.multiply(product, row > 1 ? pivot : -pivot);
    delayedColumn(rest, delayed, 1, x);
    ring.makePairs(pairs.part(j + 2, queued, size - 2, step), ring.reduce(inverse));
    queued += step;
    if (queued < PANEL_WIDTH || size <= 2) continue;
    applyPairs(X.part(j + 2, j + 2, size - 2, size - 2), pairs.part(j + 2, 0, size - 2, queued));
    queued = 0;
  }
  return (product + modulus) % modulus;
}

function swapRows(A: Block, a: number, b: number): void {
  const { data } = A.store;
  for (let c = 0; c < A.columns; c++) {
    const value = data[A.position(a, c)];
    data[A.position(a, c)] = data[A.position(b, c)];
    data[A.position(b, c)] = value;
  }
}

class Ring {
  private readonly reciprocal: number;

  constructor(
    private readonly modulus: number,
    private readonly limbs: Limbs,
  ) {
    this.reciprocal = 1 / modulus;
  }

  /** To at most half the modulus and one; a multiple of the modulus gives exactly 0. */
  reduce(x: number): number {
    return x - (x * this.reciprocal + ROUNDER - ROUNDER) * this.modulus;
  }

  /** Of two residues, a limb of b at a time. */
  multiply(a: number, b: number): number {
    const { count, radix } = this.limbs;
    let sum = 0;
    for (let k = 1, rest = b, shifted = a; ; k++, shifted = this.reduce(shifted * radix)) {
      if (k === count) return this.reduce(sum + rest * shifted);
      const higher = rest / radix + ROUNDER - ROUNDER;
      sum += (rest - higher * radix) * shifted;
      rest = higher;
    }
  }

  /** The first row from 1 on that is not zero, or the count of rows. */
  firstNonZero({ store, offset, rows }: Block): number {
    let row = 1;
    while (row < rows && this.reduce(store.data[offset + row]) === 0) row++;
    return row;
  }

  /** Turns the first two columns into (l, x), and then into pairs (limb k of l, x·radixᵏ). */
  makePairs(pairs: Block, inverse: number): void {
    const { data } = pairs.store;
    const { count, radix } = this.limbs;
    const { modulus, reciprocal } = this;
    const gap = pairs.columnStride;
    const end = pairs.offset + pairs.rows;
    for (let at = pairs.offset; at < end; at++) {
      const l = data[at] - (data[at] * reciprocal + ROUNDER - ROUNDER) * modulus;
      data[at] =
        count === 1
          ? l * inverse - (l * inverse * reciprocal + ROUNDER - ROUNDER) * modulus
          : this.multiply(inverse, l);
      data[at + gap] -= (data[at + gap] * reciprocal + ROUNDER - ROUNDER) * modulus;
    }
    for (let shift = 0; shift < 2 * (count - 1) * gap; shift += 2 * gap) {
      for (let at = pairs.offset + shift; at < end + shift; at++) {
        const higher = data[at] / radix + ROUNDER - ROUNDER;
        data[at] -= higher * radix;
        data[at + 2 * gap] = higher;
        data[at + 3 * gap] = this.reduce(data[at + gap] * radix);
      }
    }
  }
}
