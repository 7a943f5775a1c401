import {
  aztec,
  board,
  DTYPES,
  denseOf,
  epsilonOf,
  gas,
  inType,
  isSingle,
  kitaev,
  logDistance,
  logPfaffianBySchur,
  longRangeKitaev,
  Plain,
  Random,
  spinGlass,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { canonicalForm, Matrix } from "../src";

const conjugate = ({ re, im }) => ({ re, im: -im });
const blocksOf = (n, values) =>
  Plain.skew(n, (i, j) => (i === j + 1 && i % 2 ? -(values[j / 2] ?? 0) : 0));

/** H·Σ·Hᵀ for a product H of three reflections. */
function withValues(random, n, values) {
  let A = blocksOf(n, values);
  for (let k = 0; k < 3; k++) {
    const v = random.matrix(n, 1);
    const H = Plain.identity(n).plus(
      v.times(v.map(conjugate).transpose()),
      -2 / v.map(conjugate).transpose().times(v).get(0, 0).re,
    );
    A = H.times(A).times(H.transpose());
  }
  return Plain.skew(n, (i, j) => A.get(i, j));
}

describe.each(DTYPES)("%s", (dtype) => {
  const random = new Random(1, dtype);
  const reach = isSingle(dtype) ? 14 : 120;
  const cases = [
    ...[0, 1, 2, 3, 4, 7, 30, 71, 140].map((n) => [`random, order ${n}`, random.skew(n)]),
    ["zero", new Plain(5, 5)],
    [
      "repeated and zero values",
      withValues(random, 21, [3, 3, 3, 3, 1, 1, 1]),
      [3, 3, 3, 3, 1, 1, 1, 0, 0, 0],
    ],
    ["all values equal", withValues(random, 12, Array(6).fill(2)), Array(6).fill(2)],
    ["already canonical", blocksOf(9, [1, -5, 0, 2]), [5, 2, 1, 0]],
    ["sparse", random.skew(25, () => random.below(12) === 0)],
    ...Object.entries({
      chain: kitaev(40, 0.2, 0.9),
      "long-range chain": longRangeKitaev(32, 0.1, -0.9),
      board: board(8),
      "Aztec diamond": aztec(6),
      "dilute gas": gas(60, 0.01, 8),
      "spin glass": spinGlass(4, 10, 1),
    }).map(([name, model]) => [name, Plain.of(Matrix.from(denseOf(inType(model, dtype), dtype)))]),
    ...[1, -1].flatMap((way) => [
      [
        `graded ${way}`,
        random.skew(24).map((x, i, j) => times(x, 10 ** ((way * reach * (i + j - 24)) / 48))),
      ],
      [
        `graded chain ${way}`,
        Plain.skew(60, (i, j) => (i === j + 1 ? 10 ** ((way * reach * (i - 30)) / 60) : 0)),
      ],
    ]),
  ];

  test.each(cases)("%s", (_, given, known) => {
    const input = given.as(dtype);
    const [A, n] = [Plain.of(Matrix.from(input)), given.rows];
    const { Q, values, determinant } = canonicalForm(input);
    const bound = 4 * (n + 1) * epsilonOf(dtype);
    const U = Plain.of(Q);
    expect(U.map(conjugate).transpose().times(U).distance(Plain.identity(n))).toBeLessThan(bound);
    expect(U.times(blocksOf(n, values)).times(U.transpose()).distance(A)).toBeLessThanOrEqual(
      bound * A.largest(),
    );
    expect([...values]).toEqual([...values].map(Math.abs).sort((a, b) => b - a));
    expect(values).toHaveLength(n >> 1);
    for (const [k, value] of known?.entries() ?? [])
      expect(Math.abs(values[k] - value)).toBeLessThan(bound * known[0]);
    expect(canonicalForm(input, { computeQ: false })).toEqual({ values, determinant });

    // det Q = Pf(Q J Qᵀ), with one more index for an odd order.
    const even = n + (n % 2);
    const padded = new Plain(even, even, (i, j) => (i < n && j < n ? U.get(i, j) : +(i === j)));
    const pfaffian = logPfaffianBySchur(
      padded.times(blocksOf(even, Array(even).fill(1))).times(padded.transpose()),
    );
    expect(logDistance(pfaffian, { sign: determinant, logAbs: 0 })).toBeLessThan((n + 1) * bound);
  });

  test("an open Kitaev chain at its sweet spot has one zero mode", () => {
    const { values } = canonicalForm(denseOf(inType(kitaev(12, 0, 1), dtype), dtype));
    for (const [k, value] of values.entries())
      expect(Math.abs(value - (k < 11 ? 2 : 0))).toBeLessThan(50 * epsilonOf(dtype));
  });
});
