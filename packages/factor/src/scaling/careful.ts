import type { Block } from "@ltlt/kernels/internal";
import { im, isFiniteScalar, largestPart, re, TRAITS } from "@ltlt/matrix/internal";
import { balance } from "./balance";
import { timesPowerOfTwo } from "./exponents";
import { forEachEntry, type Lower } from "./lower";
import { Wide } from "./wide";
import { wideElimination } from "./wide-elimination";

/** A product of three numbers above this, or a difference of such products, cannot underflow. */
const HARMLESS = 2 ** -300;
/**
 * An underflow errs by 2⁻¹⁰⁷⁴, which small pivots can magnify by about their inverse product. Those
 * near round-off do not count: they come from cancellation, which more range cannot mend.
 */
const SMALL_PIVOT = 2 ** -100;
const SAFE_PIVOT_PRODUCT = 2 ** -800;

/**
 * Pf(X) for entries of any magnitude. It balances X into `work`, which holds zeros in double
 * precision, and lets `reduce` turn that into the Pfaffian's factors, in place. Should an overflow
 * or an underflow have mattered even so, it starts again in wide numbers.
 */
export function carefulPfaffian(X: Lower, work: Lower, reduce: () => Block): Wide {
  const d = balance(X);
  if (d === undefined) return new Wide(0);
  const { data } = work.entries.store;
  const { parts } = TRAITS[work.entries.dtype];
  let smallest = 1;
  forEachEntry(X, (i, j, real, imaginary) => {
    const at = work.entries.position(i, j) * parts;
    data[at] = timesPowerOfTwo(real, d[i] + d[j]);
    if (parts === 2) data[at + 1] = timesPowerOfTwo(imaginary, d[i] + d[j]);
    smallest = Math.min(smallest, Math.abs(data[at]) + Math.abs(data[at + parts - 1]));
  });

  const factors = reduce();
  let product: Wide | undefined = new Wide();
  let smallPivots = 1;
  for (let k = 0; product && !product.isZero && k < factors.rows; k++) {
    const factor = factors.get(k);
    product = isFiniteScalar(factor) ? product.multiply(re(factor), im(factor)) : undefined;
    if (largestPart(factor) < SMALL_PIVOT) smallPivots *= largestPart(factor);
  }
  if (smallPivots < SAFE_PIVOT_PRODUCT) {
    // The multipliers are still in `work`, and show whether anything can have underflowed.
    forEachEntry(work, (_i, _j, real, imaginary) => {
      smallest = Math.min(smallest, Math.abs(real) + Math.abs(imaginary));
    });
    if (!(smallest > HARMLESS)) product = undefined;
  }
  product ??= wideElimination(X, d);
  product.exponent -= d.reduce((sum, exponent) => sum + exponent, 0);
  return product;
}
