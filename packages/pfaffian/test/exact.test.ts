import {
  board,
  edgesOf,
  Plain,
  pfaffianByMinors,
  Random,
  renumbered,
  signOfPermutation,
  thrownBy,
} from "@ltlt/testing";
import { expect, test } from "vitest";
import { pfaffianExact, SparseSkew } from "../src";

test("agrees with expansion by minors, where pivots vanish too", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 110; trial++) {
    const A = Plain.skew(trial % 11, () => (random.below(2) ? random.below(19) - 9 : 0));
    const expected = BigInt(pfaffianByMinors(A).re);
    expect(pfaffianExact(A.as("float64"))).toBe(expected);
    const lower = A.map((x, i, j) => (i > j ? x : 0.5));
    expect(pfaffianExact(lower.as("float64"), { triangle: "lower" })).toBe(expected);
    expect(pfaffianExact(lower.transpose().as("float64"), { triangle: "upper" })).toBe(
      expected * (-1n) ** BigInt(A.rows >> 1),
    );
  }
});

test("bigints stay whole", () => {
  const [a, b] = [2n ** 70n + 1n, 2n ** 62n + 3n];
  expect(
    pfaffianExact([
      [0, a, 1, 0],
      [-a, 0, 0, 1],
      [-1, 0, 0, b],
      [0, -1, -b, 0],
    ]),
  ).toBe(a * b - 1n);
  expect(
    pfaffianExact({ data: BigInt64Array.of(0n, b, -b, 0n), shape: [2, 2], stride: [1, 2] }),
  ).toBe(-b);
});

test.each([
  [0.5, "BAD_OPTION", /integer at \(0, 1\)/],
  [2 ** 53, "BAD_OPTION", /bigint/],
  [Number.NaN, "NOT_FINITE", /NaN/],
  [2, "NOT_SKEW", /\(0, 1\) is 2/],
])("refuses %s", (value, code, message) => {
  expect(
    thrownBy(() =>
      pfaffianExact([
        [0, value],
        [-1, 0],
      ]),
    ),
  ).toMatchObject({ code, message: expect.stringMatching(message) });
});

/** B·D·Bᵀ for a unit triangular B and 2×2 blocks D, renumbered: its Pfaffian is that of D, up to the numbering's sign. */
function withKnownPfaffian(random, blocks, size) {
  const n = 2 * blocks.length;
  const B = Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) =>
      BigInt(j < i ? random.below(2) * (random.below(2 * size) - size) : +(i === j)),
    ),
  );
  const entry = (i, j) =>
    blocks.reduce(
      (sum, a, k) => sum + a * (B[i][2 * k] * B[j][2 * k + 1] - B[i][2 * k + 1] * B[j][2 * k]),
      0n,
    );
  const order = random.permutation(n);
  return [
    order.map((i) => order.map((j) => entry(i, j))),
    blocks.reduce((a, b) => a * b, BigInt(signOfPermutation(order))),
  ];
}

const MODULI = [
  2n,
  3n,
  12n,
  65537n,
  2n ** 20n,
  998244353n,
  2n ** 31n - 1n,
  2n ** 37n - 25n,
  2n ** 61n - 1n,
  10n ** 30n,
  2n ** 127n - 1n,
];

test.each([
  ["small entries", (random) => BigInt(1 + random.below(9)), 3],
  ["entries beyond a double", (random) => 3n ** BigInt(random.below(300)), 1000],
  ["a singular matrix", (_, k) => BigInt(k), 3],
  // The first primes that are tried divide the pivots and the Pfaffian.
  [
    "word-sized factors",
    (_, k, n) =>
      BigInt(Math.floor(Math.sqrt(2 ** 53 / n)) - k) *
      BigInt(Math.floor(Math.sqrt(2 ** 53 / n)) - n / 2 - k),
    1,
  ],
])("%s, whole and modulo primes and composites", (_, block, size) => {
  const random = new Random(size);
  for (const n of [4, 26, 70]) {
    const [A, expected] = withKnownPfaffian(
      random,
      Array.from({ length: n / 2 }, (_, k) => block(random, k, n)),
      size,
    );
    expect(pfaffianExact(A)).toBe(expected);
    for (const modulus of MODULI) {
      const residues = A.map((row) => row.map((x) => ((x % modulus) + modulus) % modulus));
      expect(pfaffianExact(residues, { modulus })).toBe(((expected % modulus) + modulus) % modulus);
    }
  }
});

test("a Pfaffian that reaches Hadamard's bound, and one beyond the panel's width", () => {
  const n = 60;
  const A = Plain.skew(n, (i, j) => (i === j + 1 && i % 2 ? 2 ** 40 - 1 : 0));
  expect(pfaffianExact(A.as("float64"))).toBe((2n ** 40n - 1n) ** 30n);
  const [B, expected] = withKnownPfaffian(new Random(2), Array(90).fill(-7n), 2);
  expect(pfaffianExact(B.map((row) => row.map(Number)))).toBe(expected);
  expect(pfaffianExact(B, { modulus: 998244353 })).toBe(
    ((expected % 998244353n) + 998244353n) % 998244353n,
  );
});

test("a modulus is checked, and so is skew symmetry modulo it", () => {
  for (const modulus of [1n, 0, -3n, 2.5, "7"])
    expect(thrownBy(() => pfaffianExact([], { modulus }))).toMatchObject({ code: "BAD_OPTION" });
  expect(
    pfaffianExact(
      [
        [0, 1],
        [1, 0],
      ],
      { modulus: 2n },
    ),
  ).toBe(1n);
  expect(pfaffianExact([], { modulus: 2n })).toBe(1n);
  expect(
    thrownBy(() =>
      pfaffianExact(
        [
          [1, 1],
          [1, 0],
        ],
        { modulus: 2n },
      ),
    ),
  ).toMatchObject({ code: "NOT_SKEW" });
  expect(
    thrownBy(() =>
      pfaffianExact(
        [
          [0, 1],
          [1, 0],
        ],
        { modulus: 3n },
      ),
    ),
  ).toMatchObject({ code: "NOT_SKEW" });
});

test("a sparse matrix of integers", () => {
  const numbers = new Random(3).permutation(256);
  const S = SparseSkew.fromEdges(...edgesOf(renumbered(board(16), numbers)));
  const expected = 2444888770250892795802079170816n * BigInt(signOfPermutation(numbers));
  expect(pfaffianExact(S)).toBe(expected);
  for (const modulus of MODULI)
    expect(pfaffianExact(S, { modulus })).toBe(((expected % modulus) + modulus) % modulus);
  expect(pfaffianExact(SparseSkew.fromEdges(4, [0, 1], [1, 2], [1, 1]))).toBe(0n);
  expect(thrownBy(() => pfaffianExact(SparseSkew.fromEdges(2, [0], [1], [0.5])))).toMatchObject({
    row: 0,
    column: 1,
  });
});
