import {
  densePfaffian,
  hasOrdinaryScale,
  invertSkew,
  ordinaryProduct,
  Wide,
} from "@ltlt/factor/internal";
import { type Block, scratch, transfer } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { asMatrix } from "./triangle";

/** M := A⁻¹, and returns Pf(A), inside `withScratch`. If it throws `SINGULAR`, M is unchanged. */
export function invertAndPfaffian(A: Block, M: Block): Wide {
  if (A.rows === 0) return new Wide(1);
  const inverse = scratch(A.dtype, A.rows, A.rows);
  const { factors, largest } = invertSkew(asMatrix(A), inverse);
  const ordinary = hasOrdinaryScale(A, largest) && ordinaryProduct(factors, 0, 0, largest);
  const pfaffian = ordinary || densePfaffian(asMatrix(A), { triangle: "lower" });
  if (pfaffian.isZero)
    throw new LtltError("SINGULAR", "the matrix is singular: its Pfaffian is zero");
  transfer(inverse, M);
  return pfaffian;
}
