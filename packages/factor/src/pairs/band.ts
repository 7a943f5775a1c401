import { type Block, bandFactors, scratch } from "@ltlt/kernels/internal";

/**
 * The factors of a band matrix's Pfaffian, by rotations. `band` is lower band storage with one more
 * row, of zeros, and is destroyed.
 */
export function rotateBand(band: Block): Block {
  const [dtype, k] = [band.dtype, band.rows - 2];
  const factors = scratch(dtype, band.columns / 2);
  bandFactors(band, scratch(dtype, k + 1, k + 3), factors);
  return factors;
}
