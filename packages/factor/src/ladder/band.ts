import { Block, scale, scratch, withScratch } from "@ltlt/kernels/internal";
import type { Matrix } from "@ltlt/matrix";
import { inDoublePrecision } from "@ltlt/matrix/internal";
import { rotateBand } from "../pairs/band";
import { asSquare, checkedBand } from "../pairs/band-storage";
import { carefulPfaffian } from "../scaling/careful";
import { Wide } from "../scaling/wide";

/** The Pfaffian of a matrix in LAPACK's band storage, which it checks. */
export function bandPfaffian(band: Matrix, isUpper: boolean): Wide {
  const n = band.columns;
  if (n === 0) return new Wide(1);
  const X = checkedBand(Block.of(band), isUpper);
  if (n % 2 === 1 || X.halfWidth === 0) return new Wide(0);

  return withScratch(() => {
    const [dtype, k] = [inDoublePrecision(band.dtype), X.halfWidth];
    const work = scratch(dtype, k + 2, n);
    scale(work, 0);
    const product = carefulPfaffian(X, { entries: asSquare(work, 0), halfWidth: k }, () =>
      rotateBand(work),
    );
    // Upper storage was read as the lower triangle of Aᵀ = −A.
    return product.multiply(isUpper ? (-1) ** (n / 2) : 1);
  });
}
