import {
  DTYPES,
  isSingle,
  logDistance,
  logPfaffianBySchur,
  minus,
  modulus,
  over,
  Plain,
  Random,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logPfaffian, PfaffianUpdater } from "../src";
import { randomRow } from "./moves";

function withRows(A, indices, random) {
  const B = Plain.of(A);
  for (const i of indices)
    for (let j = 0; j < B.rows; j++) if (j !== i) B.setSkew(i, j, random.value());
  return B;
}

/** Each makes a random A′, and proposes it. */
const MOVES = {
  row(walker, A, random, dtype) {
    const i = random.below(Math.min(A.rows, 3));
    const B = withRows(A, [i], random);
    return [B, walker.propose(i, B.row(i, dtype))];
  },
  rows(walker, A, random, dtype) {
    const indices = random.permutation(A.rows).slice(0, random.below(5));
    const B = withRows(A, indices, random);
    return [
      B,
      walker.proposeRows(
        indices,
        indices.map((i) => B.row(i, dtype)),
      ),
    ];
  },
  lowRank(walker, A, random, dtype) {
    const k = 1 + random.below(3);
    const [U, V] = [random.matrix(A.rows, k), random.matrix(A.rows, k).map((x) => times(x, 1 / 4))];
    const change = U.times(V.transpose());
    return [
      A.plus(change).plus(change.transpose(), -1),
      walker.proposeLowRank(U.as(dtype), V.as(dtype)),
    ];
  },
  append(walker, A, random, dtype) {
    const n = A.rows;
    const B = Plain.skew(n + 2, (i, j) => (i < n ? A.get(i, j) : random.value()));
    return [B, walker.proposeAppend(B.row(n, dtype), B.row(n + 1, dtype))];
  },
  remove(walker, A, random) {
    const [p, q] = random.permutation(A.rows);
    return [
      A.on([...Array(A.rows).keys()].filter((i) => i !== p && i !== q)),
      walker.proposeRemove(p, q),
    ];
  },
};

describe.each(DTYPES)("%s", (dtype) => {
  const bound = isSingle(dtype) ? 5e-3 : 1e-9;

  // An infinite tolerance keeps refactoring from hiding a wrong update.
  test.each([
    {},
    { queueDepth: 1 },
    { queueDepth: 7, driftTolerance: isSingle(dtype) ? 1e-4 : Number.POSITIVE_INFINITY },
  ])("every ratio agrees with two fresh Pfaffians, under mixed moves with %o", (options) => {
    const random = new Random(1, dtype);
    let A = random.skew(6);
    const walker = new PfaffianUpdater(A.as(dtype), options);
    for (let step = 0; step < 300; step++) {
      const kinds =
        A.rows === 0
          ? ["append"]
          : ["row", "row", "rows", "lowRank", "remove", A.rows < 14 ? "append" : "row"];
      const [B, ratio] = MOVES[kinds[random.below(kinds.length)]](walker, A, random, dtype);
      const [before, after] = [logPfaffianBySchur(A), logPfaffianBySchur(B)];
      const expected = times(over(after.sign, before.sign), Math.exp(after.logAbs - before.logAbs));
      expect(modulus(minus(ratio, expected))).toBeLessThan(bound * (1 + modulus(expected)));

      // Reading the state between propose and accept must not disturb either.
      expect(A.times(walker.inverse()).distance(Plain.identity(A.rows))).toBeLessThan(bound);
      if (random.uniform() < modulus(expected) ** 2) {
        walker.accept();
        A = B;
      } else if (step % 2) walker.reject();
      expect(logDistance(walker.logPfaffian(), logPfaffianBySchur(A))).toBeLessThan(bound);
      expect(A.distance(walker.matrix())).toBeLessThan(bound);
    }
  });

  test("after an error the walker is as it was", () => {
    const random = new Random(2, dtype);
    const A = random.skew(8);
    const walker = new PfaffianUpdater(A.as(dtype));
    const state = () => [walker.logPfaffian(), walker.inverse().toRows(), walker.matrix().toRows()];
    const before = state();
    const zeros = Array(8).fill(0);
    const failures = [
      ["BAD_STATE", () => walker.accept()],
      ["NOT_FINITE", () => walker.propose(1, zeros.with(4, Number.NaN))],
      ["NOT_FINITE", () => walker.propose(1, Float64Array.from(zeros.with(1, Number.NaN)))],
      ["NOT_FINITE", () => walker.propose(1, Float32Array.from(zeros.with(7, 1e300)))],
      ["NOT_SKEW", () => walker.propose(1, zeros.with(1, 1))],
      ["NOT_SKEW", () => walker.proposeRows([0, 1], [zeros.with(1, 1), zeros.with(0, 1)])],
      ["SHAPE", () => walker.propose(8, zeros)],
      ["SHAPE", () => walker.propose(1, [0, 0])],
      ["SHAPE", () => walker.proposeRows([1, 1], [zeros, zeros])],
      ["SHAPE", () => walker.proposeRemove(2, 2)],
      ["SHAPE", () => walker.proposeLowRank([[1]], [[1]])],
      ["SINGULAR", () => [walker.propose(1, zeros), walker.accept()]],
      // This ratio is round-off rather than zero; the fresh factorization finds out.
      ["SINGULAR", () => [walker.proposeRows([1, 2], [zeros, zeros]), walker.accept()]],
      ["BAD_STATE", () => [walker.reject(), walker.accept()]],
    ];
    for (const [code, call] of failures) {
      expect(thrownBy(call)).toMatchObject({ code });
      expect(state()).toEqual(before);
    }
    const [B] = MOVES.row(walker, A, random, dtype);
    expect(thrownBy(failures[1][1])).toBeDefined();
    walker.accept();
    expect(logDistance(walker.logPfaffian(), logPfaffianBySchur(B))).toBeLessThan(bound);
  });
});

test("100,000 accepted moves at order 64 stay within 1e-8", () => {
  const random = new Random(3);
  const walker = new PfaffianUpdater(random.skew(64).as("float64"));
  const row = new Float64Array(64);
  for (let step = 1; step <= 100_000; step++) {
    const i = random.below(64);
    walker.propose(i, randomRow(random, 64, i, row));
    walker.accept();
    if (step % 1000 === 0)
      expect(logDistance(walker.logPfaffian(), logPfaffian(walker.matrix()))).toBeLessThan(1e-8);
  }
});

test("a visit to a nearly singular matrix leaves no trace", () => {
  const random = new Random(4);
  const A = random.skew(12);
  for (const gap of [1e-3, 1e-7, 1e-13]) {
    const walker = new PfaffianUpdater(A.as("float64"));
    const nearCopy = A.row(5, "float64").map((x, j) => (j === 2 ? 0 : x + gap * random.value()));
    expect(Math.abs(walker.propose(2, nearCopy))).toBeLessThan(100 * gap);
    walker.accept();
    walker.propose(2, A.row(2, "float64"));
    walker.accept();
    expect(logDistance(walker.logPfaffian(), logPfaffianBySchur(A))).toBeLessThan(1e-9);
    expect(A.times(walker.inverse()).distance(Plain.identity(12))).toBeLessThan(1e-9);
  }
});

test("a complex row may be interleaved", () => {
  const walker = new PfaffianUpdater([
    [0, { re: 0, im: 2 }],
    [{ re: 0, im: -2 }, 0],
  ]);
  expect(walker.propose(0, Float64Array.of(0, 0, 4, 2))).toEqual({ re: 1, im: -2 });
});

test("singular and odd matrices are refused", () => {
  for (const n of [3, 4]) {
    expect(thrownBy(() => new PfaffianUpdater(new Plain(n, n).as("float64")))).toMatchObject({
      code: "SINGULAR",
    });
  }
});
