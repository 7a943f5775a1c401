// Skew operators with S's modes, whose largest values belong to its least. S has a norm of about 1.
// S⁻¹ itself will not do: it may not exist, and a level of 1e-30 would drown all others in round-off.
import { Block, multiply, scale, scratch, transfer } from "@ltlt/kernels/internal";
import { LtltError, Matrix } from "@ltlt/matrix";
import { type Compressed, re, sparseOf } from "@ltlt/matrix/internal";
import { factorSparse, type SparseFactorization } from "../factorization";
import { bordered, doubled, timesVectors } from "./matrices";
import {
  canonicalOf,
  columnsOf,
  entriesOf,
  lastingColumns,
  lengthOf,
  orthonormalize,
  productOf,
  type RandomVectors,
} from "./vectors";

/** Its methods are called inside `withScratch`. */
export interface Inverse {
  /** X := the operator times B, up to zero modes, for a B that is orthogonal to them. */
  apply(B: Block, X: Block): void;
  /** The level that has this value. */
  levelOf(value: number): number;
  /** If it is S⁻¹: how much S shrinks these unit vectors, and so a residual that is made of them. */
  shrinkage?(V: Block): number;
  /** Improves the pairs of columns that Lanczos has found. They need not stay orthonormal. */
  polish?(modes: Block): void;
}

export interface InverseAtZero extends Inverse {
  /** All zero modes, or else `most` of them. What is left of the order is even. */
  zeroModes(most: number): Block;
}

/** A level below this is a zero mode. */
const ZERO = 1e-13;
/** The border's rows, or one more for an odd order. It takes up as many zero modes. */
const BORDER = 4;
/** A bordered matrix whose inverse is larger than this has more zero modes than its border takes up. */
const LARGEST_INVERSE = 1e8;
/** Well below `ZERO`, and above the round-off of a factorization. */
const MASS = 3e-15;

export function inverseAtZero(S: Compressed, random: RandomVectors): InverseAtZero {
  return borderedInverse(S, random) ?? massiveInverse(S, random);
}

/** The solution for B, with zeros below it. */
function solvePadded(factors: SparseFactorization, B: Block): Block {
  const [{ order }, { rows, columns }] = [factors, B];
  const padded = Matrix.zeros(columns, order).transpose();
  transfer(B, Block.of(padded).part(0, 0, rows, columns));
  return Block.of(factors.solve(padded));
}

/**
 * With a few random columns U, [[S, U], [−Uᵀ, 0]] is regular, and costs little more than S. If its
 * inverse is [[T, X], [−Xᵀ, Y]], then S·X = −U·Y and S⁻¹ = T + X·Y⁻¹·Xᵀ. So only the small Y is singular,
 * and X takes its zero modes to those of S. Undefined if S has too many.
 */
function borderedInverse(S: Compressed, random: RandomVectors): InverseAtZero | undefined {
  const [n, k] = [S.order, BORDER + (S.order % 2)];
  const U = random.fill(lastingColumns(n, k));
  const factors = factorSparse(sparseOf(bordered(S, U)));
  // The border's unit vectors, and one at random.
  const trials = lastingColumns(n + k, k + 1);
  for (let j = 0; j < k; j++) trials.set(n + j, j, 1);
  random.fill(trials.column(k));
  try {
    transfer(solvePadded(factors, trials), trials);
  } catch (error) {
    if (error instanceof LtltError && ["SINGULAR", "NOT_FINITE"].includes(error.code)) return;
    throw error;
  }
  if (!(lengthOf(entriesOf(trials, k)) < LARGEST_INVERSE)) return;

  // With Y in canonical form, each pair (x, x′) of X's columns adds (x′·xᵀ − x·x′ᵀ) / value to S⁻¹.
  const { Q, values } = canonicalOf(trials.part(n, 0, k, k));
  const X = lastingColumns(n, k);
  multiply({ alpha: 1, A: trials.part(0, 0, n, k), B: Block.of(Q) }, 0, X);
  const isZero = (value: number, j: number): boolean =>
    value < ZERO * Math.min(...[2 * j, 2 * j + 1].map((c) => lengthOf(entriesOf(X, c))));
  const regular = 2 * (values.findLastIndex((value, j) => !isZero(value, j)) + 1);
  const inverseOfY = lastingColumns(regular, regular);
  for (let j = 0; j < regular; j += 2) {
    inverseOfY.set(j + 1, j, 1 / values[j / 2]);
    inverseOfY.set(j, j + 1, -1 / values[j / 2]);
  }
  return {
    zeroModes: () => columnsOf(X, regular, k),
    shrinkage(V) {
      const W = timesVectors(S, V);
      return Math.hypot(...Array.from({ length: W.columns }, (_, j) => lengthOf(entriesOf(W, j))));
    },
    levelOf: (value) => 1 / value,
    apply(B, result) {
      const kept = columnsOf(X, 0, regular);
      transfer(solvePadded(factors, B).part(0, 0, n, B.columns), result);
      for (let j = 0; j < B.columns; j++) {
        const weights = productOf(inverseOfY, productOf(kept.transposed(), B.column(j)));
        multiply({ alpha: 1, A: kept, B: weights }, 1, result.column(j));
      }
    },
  };
}

/**
 * [[S, m], [−m, −S]] is regular for any S. It takes (b, 0) to (−S·G·b, m·G·b), where G = (m² − S²)⁻¹.
 * The first half is nearly S⁻¹·b, and the second is an inverse iteration for the zero modes.
 */
function massiveInverse(S: Compressed, random: RandomVectors): InverseAtZero {
  const n = S.order;
  const factors = factorSparse(sparseOf(doubled(S, MASS, -1)));
  return {
    levelOf: (value) => 1 / value,
    apply: (B, X) => transfer(solvePadded(factors, B).part(0, 0, n, B.columns), X),
    zeroModes(most) {
      const Z = scratch("float64", n, most);
      for (let count = 0; count < most; count++) {
        const [known, z] = [columnsOf(Z, 0, count + 1), random.fill(Z.column(count))];
        const growth = scratch("float64", count + 1);
        orthonormalize(known, count, random);
        for (let step = 0; step < 3; step++) {
          transfer(solvePadded(factors, z).part(n, 0, n, 1), z);
          scale(growth, 0);
          orthonormalize(known, count, random, growth);
        }
        const isPaired = (n - count) % 2 === 0;
        if (isPaired && re(growth.get(count)) < MASS / ZERO ** 2) return columnsOf(Z, 0, count);
      }
      return Z;
    },
  };
}

/**
 * [[S, μ], [−μ, S]] is S − iμ in real form. It takes b to S·(S² + μ²)⁻¹·b, with the value λ / (λ² − μ²)
 * for a level λ, which spreads out the levels just above μ.
 */
export function inverseAt(S: Compressed, shift: number): Inverse {
  const factors = factorSparse(sparseOf(doubled(S, shift, 1)));
  return {
    levelOf: (value) => (1 + Math.hypot(1, 2 * value * shift)) / (2 * value),
    apply: (B, X) => transfer(solvePadded(factors, B).part(0, 0, S.order, B.columns), X),
    // Near a level, round-off pairs the wrong vectors of its neighbours. A solution's halves are true partners.
    polish(modes) {
      const solutions = solvePadded(factors, modes.everyColumn(0, 2));
      for (const half of [0, 1])
        transfer(
          solutions.part(half * S.order, 0, S.order, solutions.columns),
          modes.everyColumn(half, 2),
        );
    },
  };
}
