import { trustedInverse, Wide } from "@ltlt/factor/internal";
import { type Block, transfer } from "@ltlt/kernels/internal";
import { asMatrix } from "./triangle";

/** M := A⁻¹, and returns Pf(A), inside `withScratch`. If it throws `SINGULAR`, M is unchanged. */
export function invertAndPfaffian(A: Block, M: Block): Wide {
  if (A.rows === 0) return new Wide(1);
  const { inverse, pfaffian } = trustedInverse(asMatrix(A));
  transfer(inverse, M);
  return pfaffian;
}
