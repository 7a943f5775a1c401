// The residues of a dense integer matrix's Pfaffian, modulo primes that need no limbs.
import { Block, copy, direct, STRICTLY_LOWER, scratch, withScratch } from "@ltlt/kernels/internal";
import { reduce } from "../arithmetic/primes";
import { home, warmUp } from "../home";
import { LARGEST_ENTRY, modularPfaffian } from "../pairs/modular";
import { primesOfTask, type ResidueRoutine } from "./remainders";

/** Row i has the entries (i, j) for j > i at place j; the others are 0. A number is a safe integer. */
export type UpperRows = readonly (readonly (number | bigint)[])[];

/**
 * A column-major square whose strict lower triangle counts. Small entries need no reducing, and are the
 * `values`. Large ones are cut into limbs: those of place k lie from `starts[k]` up to `starts[k + 1]`.
 */
interface FlatMatrix {
  readonly order: number;
  readonly values: Float64Array;
  readonly starts?: Int32Array;
}

const LIMB_DIGITS = 6;
const LIMB = 16 ** LIMB_DIGITS;

export function flattened(X: UpperRows, entryBits = 0): FlatMatrix {
  const order = X.length;
  if (2 ** entryBits <= LARGEST_ENTRY) {
    const values = new Float64Array(order * order);
    for (let j = 0; j < order; j++) {
      for (let i = j + 1, row = X[j]; i < row.length; i++) values[j * order + i] = -Number(row[i]);
    }
    return { order, values };
  }
  const starts = new Int32Array(order * order + 1);
  const limbs: number[] = [];
  for (let j = 0; j < order; j++) {
    for (let i = 0; i < order; i++) {
      if (i > j) pushLimbs(limbs, -X[j][i]);
      starts[j * order + i + 1] = limbs.length;
    }
  }
  return { order, values: Float64Array.from(limbs), starts };
}

/** The highest first. */
function pushLimbs(limbs: number[], x: number | bigint): void {
  const digits = (x < 0 ? -x : x).toString(16);
  const padded = digits.padStart(LIMB_DIGITS * Math.ceil(digits.length / LIMB_DIGITS), "0");
  for (let at = 0; at < padded.length; at += LIMB_DIGITS)
    limbs.push((x < 0 ? -1 : 1) * Number.parseInt(padded.slice(at, at + LIMB_DIGITS), 16));
}

/** In flops' worth of time, for each prime. */
export function workOf({ order, values, starts }: FlatMatrix): number {
  return order ** 3 / 3 + 200 * order ** 2 + (starts ? 200 * values.length : 0);
}

/** A scratch square that is congruent to the matrix. Limbs are reduced by Horner's rule. */
export function loaded({ order, values, starts }: FlatMatrix, modulus: number): Block {
  const X = scratch("float64", order, order);
  if (starts === undefined) {
    const source = new Block({ dtype: "float64", data: values }, 0, order, order, 1, order);
    copy(direct(source), X, STRICTLY_LOWER);
    return X;
  }
  const { data } = X.store;
  for (let j = 0; j < order; j++) {
    for (let i = j + 1, top = X.position(0, j); i < order; i++) {
      let sum = 0;
      for (let at = starts[j * order + i]; at < starts[j * order + i + 1]; at++)
        sum = reduce(sum * LIMB + values[at], modulus);
      data[top + i] = sum;
    }
  }
  return X;
}

export const denseResidues: ResidueRoutine<FlatMatrix> = {
  name: "denseResidues",
  home,
  warmUp,
  run: (input, index) =>
    primesOfTask(input, index).map((prime) =>
      withScratch(
        () =>
          modularPfaffian(loaded(input.matrix, prime), prime, { count: 1, radix: prime }) as number,
      ),
    ),
};
