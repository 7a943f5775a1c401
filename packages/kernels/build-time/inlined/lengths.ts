import { Lanes, type Pointer, type Real, type Rows, sweep } from "@ltlt/kernelgen";

/** The largest real or imaginary part in these rows of a column. */
export function largestPartIn(column: Pointer, rows: Rows): Real {
  const tops = Lanes.zero().variable();
  sweep(rows, (span) => tops.set(tops.max(span.load(column).abs())));
  return tops.fold((a, b) => a.max(b)).lane(0);
}

/** Σ |scale·x|² over these rows of a column. */
export function sumOfSquares(column: Pointer, rows: Rows, scale: Real): Real {
  const [scales, squares] = [scale.splat(), Lanes.zero().variable()];
  sweep(rows, (span) => {
    const scaled = span.load(column).mul(scales);
    squares.set(squares.plusProduct(scaled, scaled));
  });
  return squares.fold((a, b) => a.add(b)).lane(0);
}
