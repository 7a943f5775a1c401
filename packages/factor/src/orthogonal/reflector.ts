import type { Block } from "@ltlt/kernels/internal";
import type { Scalar } from "@ltlt/matrix";
import { abs, divide, im, isZero, largestPart, multiply, re } from "@ltlt/matrix/internal";

/** H = I − β·v·vᴴ maps a vector to `image`·e₀. Its determinant is −1, unless β = 0. */
export interface Reflector {
  readonly beta: number;
  readonly image: Scalar;
}

/** Overwrites x with the v of its reflector, whose first entry is 1. */
export function makeReflector(x: Block): Reflector {
  const head = x.get(0);
  let size = 0;
  for (let i = 1; i < x.rows; i++) size = Math.max(size, largestPart(x.get(i)));
  if (size === 0) return { beta: 0, image: head };

  // In units of `size`, no square overflows, and none that matters underflows.
  size = Math.max(size, largestPart(head));
  let squares = 0;
  for (let i = 0; i < x.rows; i++) {
    const entry = divide(x.get(i), size);
    squares += re(entry) ** 2 + im(entry) ** 2;
  }
  const norm = Math.sqrt(squares);
  const direction = isZero(head) ? 1 : divide(head, largestPart(head));
  const phase = divide(direction, abs(direction));
  // The image points away from x[0], so that v[0] = x[0] − image does not cancel.
  const length = abs(divide(head, size)) + norm;
  const inverse = divide(1 / length, phase);
  for (let i = 1; i < x.rows; i++) x.set(i, 0, multiply(divide(x.get(i), size), inverse));
  x.set(0, 0, 1);
  return { beta: length / norm, image: multiply(phase, -norm * size) };
}
