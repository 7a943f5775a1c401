import type { Block } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import { Wide } from "./wide";

interface Limits {
  /** The largest entry lies within this factor of 1. */
  readonly scale: number;
  /** No pivot is smaller than this, relative to the largest entry. */
  readonly pivot: number;
}

const DOUBLE: Limits = { scale: 2 ** 200, pivot: 2 ** -26 };
const SINGLE: Limits = { scale: 2 ** 40, pivot: 2 ** -12 };

function limitsOf(block: Block): Limits {
  return block.store.data.BYTES_PER_ELEMENT === 8 ? DOUBLE : SINGLE;
}

/** Whether a matrix with this largest entry can be eliminated without scaling. */
export function hasOrdinaryScale(X: Block, largest: number): boolean {
  const { scale } = limitsOf(X);
  return largest < scale && largest * scale > 1;
}

/**
 * The product of a column's entries from row `first` on. Undefined if one of them is so small, or
 * not finite, that bad scaling or a limit of the range may have spoilt the elimination.
 */
export function ordinaryProduct(
  factors: Block,
  first: number,
  column: number,
  largest: number,
): Wide | undefined {
  const { data } = factors.store;
  const { parts } = TRAITS[factors.dtype];
  const least = largest * limitsOf(factors).pivot;
  const product = new Wide();
  const end = factors.position(factors.rows, column) * parts;
  for (let at = factors.position(first, column) * parts; at < end; at += parts) {
    const re = data[at];
    const im = parts === 2 ? data[at + 1] : 0;
    const size = Math.abs(re) + Math.abs(im);
    if (!(size > least && size < Number.POSITIVE_INFINITY)) return undefined;
    product.multiply(re, im);
  }
  return product;
}
