// Which form of a matrix is the fastest to work on.
import { SparseSkew, type StoredMatrix } from "@ltlt/io";
import { type InputFlags, skewOptions } from "./input";

/** A band counts as narrow up to this half-width, if the order is at least so many times that. */
const [NARROW, LONG] = [32, 16];
/** Up to this order, dense work takes a few milliseconds. */
const SMALL_ORDER = 256;
/** A matrix with more than this fraction of all possible edges fills in completely. */
const FULL = 1 / 16;

export function isNarrowBand(stored: StoredMatrix): boolean {
  const width = stored.isSparse ? stored.bandwidth() : Number.POSITIVE_INFINITY;
  return width <= NARROW && LONG * width < stored.shape[0];
}

/** The matrix in double precision, if it is best kept sparse. */
export function sparseForm(
  stored: StoredMatrix,
  flags: InputFlags,
  isComplex = false,
): SparseSkew | undefined {
  const [order] = stored.shape;
  if (!stored.isSparse || order <= SMALL_ORDER) return undefined;
  const S = stored.toSparse(skewOptions(stored, flags));
  if (S.edgeCount > (FULL * order * order) / 2) return undefined;
  return widened(S, isComplex);
}

export function widened(S: SparseSkew, isComplex = false): SparseSkew {
  const dtype = isComplex || S.dtype.startsWith("complex") ? "complex128" : "float64";
  if (S.dtype === dtype) return S;
  const { from, to, weights } = S.edges();
  return SparseSkew.fromEdges(S.order, from, to, weights, { dtype });
}
