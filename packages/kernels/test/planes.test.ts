// Products of planes against bigints.
import { Random } from "@ltlt/testing";
import { expect, test } from "vitest";
import {
  addProduct,
  DIGIT_BITS,
  Planes,
  RADIX,
  STRICTLY_LOWER,
  withScratch,
} from "../src/internal";

function filled(dtype, rows, columns, count, digit) {
  const A = Planes.scratch(dtype, rows, columns, count);
  for (let j = 0; j < columns * count; j++)
    for (let i = 0; i < rows; i++) A.block.set(i, j, { re: digit(), im: digit() });
  return A;
}

/** Clears some of each entry's first and last digits, or all. */
function trim({ block, count, rows, columns }, random) {
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      const [first, end] = [random.below(count) - 20, 20 + random.below(2 * count)];
      for (let p = 0; p < count; p++) if (p < first || p >= end) block.set(i, j * count + p, 0);
    }
  }
}

const digitsOf = ({ block, count }, i, j) =>
  Array.from({ length: count }, (_, p) => block.get(i, j * count + p)).map((x) =>
    [x.re ?? x, x.im ?? 0].map(BigInt),
  );

/** In units of the last plane. */
const integersOf = (digits) =>
  [0, 1].map((part) =>
    digits.reduce((sum, digit) => (sum << BigInt(DIGIT_BITS)) + digit[part], 0n),
  );

test.each([
  { m: 1, n: 1, k: 1, planes: [3, 3, 3] },
  { m: 37, n: 7, k: 5, planes: [5, 3, 6], shift: 1 },
  { m: 9, n: 6, k: 4, planes: [2, 4, 4], isTransposed: true },
  { m: 50, n: 17, k: 9, planes: [3, 2, 3], isTransposed: true },
  { m: 51, n: 51, k: 8, planes: [2, 2, 2], isLower: true },
  { m: 101, n: 101, k: 8, planes: [1, 2, 2], isLower: true, shift: 1 },
  { m: 14, n: 14, k: 0, planes: [2, 2, 3], isLower: true },
  { m: 2, n: 1, k: 200, planes: [50, 50, 50], isWorst: true },
  { m: 2, n: 1, k: 2, planes: [130, 170, 161], shift: 3, isTransposed: true },
  { m: 4, n: 4, k: 2, planes: [128, 128, 270], shift: -9, isLower: true, isRagged: true },
  { m: 2, n: 3, k: 3, planes: [140, 129, 135], shift: 40, isRagged: true },
])(
  "$m×$n×$k with $planes planes",
  ({ m, n, k, planes, shift = 0, isTransposed, isLower, isWorst, isRagged }) => {
    const random = new Random(m);
    // The longest sums of the largest odd digits are the first to round.
    const digit = () => (isWorst ? RADIX / 2 - 1 : random.below(RADIX) - RADIX / 2);
    for (const dtype of ["float64", "complex128"]) {
      withScratch(() => {
        const A = filled(dtype, m, k, planes[0], digit);
        const B = filled(dtype, ...(isTransposed ? [k, n] : [n, k]), planes[1], digit);
        const C = filled(dtype, m, n, planes[2], digit);
        if (isRagged) for (const X of [A, B]) trim(X, random);
        const expected = [];
        for (let j = 0; j < n; j++) {
          for (let i = isLower ? j + 1 : 0; i < m; i++) {
            const sums = digitsOf(C, i, j);
            for (let l = 0; l < k; l++) {
              const right = isTransposed ? digitsOf(B, l, j) : digitsOf(B, j, l);
              for (const [p, [a, b]] of digitsOf(A, i, l).entries()) {
                for (const [q, [c, d]] of right.entries()) {
                  const sum = sums[p + q - shift] ?? [0n, 0n];
                  sum[0] -= a * c - b * d;
                  sum[1] -= a * d + b * c;
                }
              }
            }
            expected.push([i, j, integersOf(sums)]);
          }
        }
        addProduct(
          { sign: -1, A, B, isTransposed, shift },
          C,
          isLower ? STRICTLY_LOWER : undefined,
        );
        expect(expected.map(([i, j]) => [i, j, integersOf(digitsOf(C, i, j))])).toEqual(expected);
        const later = expected.flatMap(([i, j]) => digitsOf(C, i, j).slice(1).flat());
        expect(later.every((x) => Math.abs(Number(x)) <= RADIX / 2)).toBe(true);
      });
    }
  },
);
