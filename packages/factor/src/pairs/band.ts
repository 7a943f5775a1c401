import { Block, bandFactors, scratch } from "@ltlt/kernels/internal";
import { type Attempt, gaugeOn, readGauge } from "../scaling/estimate";

/**
 * The Pfaffian of a band matrix, by rotations, inside `withScratch`. `band` is lower band storage
 * with one more row, of zeros, and is destroyed.
 */
export function rotateBand(band: Block, largest: number, samples: number): Attempt {
  const [dtype, k, n] = [band.dtype, band.rows - 2, band.columns];
  const { store, offset } = scratch(dtype, 2 * samples * n);
  const border = new Block(store, offset, 2 * samples, n, 1, 2 * samples);
  const gauge = gaugeOn(border.transposed(), largest);
  bandFactors(band, scratch(dtype, k + 1, k + 3), gauge.factors, border, gauge.figures);
  // An entry meets about as many rotations as the band is wide.
  return readGauge(gauge, k);
}
