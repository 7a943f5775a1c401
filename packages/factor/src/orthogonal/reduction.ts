import {
  applyPairs,
  type Block,
  delayedColumn,
  delayedProduct,
  gemv,
  multiply as multiplyBlocks,
  scale,
  scratch,
  transfer,
} from "@ltlt/kernels/internal";
import { conjugate } from "@ltlt/matrix/internal";
import { range } from "../flame/ranges";
import { makeReflector, type Reflector } from "./reflector";

/** Q is the product of the reflectors I − β[j]·v·vᴴ, each v being in column j of X. */
export interface Reduction {
  readonly tau: Block;
  /** Zero where a column needed no reflector. */
  readonly betas: Float64Array;
}

/** The reflector of column j, once it has been applied. */
export interface Reflection extends Reflector {
  readonly j: number;
  readonly v: Block;
  /** Computes column j + 1, from its diagonal down. */
  nextColumn(): Block;
}

const PAIRS_IN_PANEL = 16;

/**
 * Reflects every `step`-th column of X onto its first entry, inside `withScratch`. The Pfaffian
 * needs only every second one. H·X·Hᵀ = X + v·wᵀ − w·vᵀ with w = β·X·v̄; these updates are delayed.
 */
export function reflectColumns(
  X: Block,
  step: 1 | 2,
  observe?: (reflection: Reflection) => void,
): Reduction {
  const { dtype, rows: n } = X;
  const tau = scratch(dtype, Math.max(0, n - 1));
  const betas = new Float64Array(tau.rows);
  const [pairs, spare] = [scratch(dtype, n, 2 * PAIRS_IN_PANEL), scratch(dtype, n)];
  let queued = 0;
  for (let j = 0; j < tau.rows; j += step) {
    const [rest, below, delayed] = [range(j, n), range(j + 1, n), range(0, queued)];
    delayedColumn(X.view(rest, rest), pairs.view(rest, delayed), 0, pairs.column(queued, rest));
    const [v, w] = [pairs.column(queued, below), pairs.column(queued + 1, below)];
    const { beta, image } = makeReflector(v);
    tau.set(j, 0, image);
    betas[j] = beta;
    transfer(v, X.column(j, below));

    const trailing = X.view(below, below);
    if (beta !== 0) {
      delayedProduct(trailing, pairs.view(below, delayed), conjugated(v, spare), w, beta);
      queued += 2;
    }
    const nextColumn = (): Block => {
      delayedColumn(trailing, pairs.view(below, range(0, queued)), 0, spare.column(0, below));
      return spare.column(0, below);
    };
    observe?.({ j, v, beta, image, nextColumn });
    if (queued < pairs.columns) continue;
    applyPairs(trailing, pairs.view(below, range(0, queued)));
    queued = 0;
  }
  return { tau, betas };
}

/** Q := H₀·H₁·…, from the last reflector back, so that each meets a trailing block alone. */
export function accumulate(X: Block, betas: Float64Array, Q: Block): void {
  const { dtype, rows: n } = X;
  const [spare, dots] = [scratch(dtype, n), scratch(dtype, n)];
  for (let j = 0; j < n; j++) Q.set(j, j, 1);
  for (let j = betas.length - 1; j >= 0; j--) {
    const below = range(j + 1, n);
    const [v, row, trailing] = [X.column(j, below), dots.column(0, below), Q.view(below, below)];
    if (betas[j] === 0) continue;
    scale(row, 0);
    gemv(1, trailing.transposed(), conjugated(v, spare), row);
    multiplyBlocks({ alpha: -betas[j], A: v, B: row.transposed() }, 1, trailing);
  }
}

export function conjugated(v: Block, spare: Block): Block {
  for (let i = 0; i < v.rows; i++) spare.set(i, 0, conjugate(v.get(i)));
  return spare.part(0, 0, v.rows, 1);
}
