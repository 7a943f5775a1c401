import {
  aztec,
  bandOf,
  board,
  denseOf,
  edgesOf,
  grid,
  logDistance,
  Random,
  thrownBy,
} from "@ltlt/testing";
import { expect, expectTypeOf, test } from "vitest";
import { backend, logPfaffian, logPfaffianBand, pfaffian, SparseSkew } from "../src";

const sparse = (model) => SparseSkew.fromEdges(...edgesOf(model));
/** The long cases run once: their slow part is the same JavaScript on every back end. */
const isFirstBackend = backend().instructionSet === "relaxed-simd";

test("pfaffian and logPfaffian take a SparseSkew, and only the options that apply to it", () => {
  const S = SparseSkew.fromEdges(2, [0], [1], [3]);
  expectTypeOf(pfaffian(S)).toEqualTypeOf<number>();
  expect([pfaffian(S), pfaffian(sparse(board(8)), { accuracy: 1e-15 })]).toEqual([3, 12988816]);
  expect(logPfaffian(sparse(board(10)))).toEqual({
    sign: -1,
    logAbs: expect.closeTo(Math.log(258584046368), 12),
  });
  expect(thrownBy(() => pfaffian(S, { method: "householder" }))).toMatchObject({
    code: "BAD_OPTION",
  });
});

test("a torus in band storage, which is nearly empty, agrees with the dense matrix", () => {
  const random = new Random(1);
  const torus = grid([18, 15], true, () => random.uniform() - 0.5);
  expect(logDistance(logPfaffianBand(bandOf(torus)), logPfaffian(denseOf(torus)))).toBeLessThan(
    1e-9,
  );
});

test.runIf(isFirstBackend)("the board of side 512", () => {
  expect(logPfaffian(sparse(board(512)))).toEqual({
    sign: 1,
    logAbs: expect.closeTo(76278.34005064075, 8),
  });
});

test.runIf(isFirstBackend)("the Aztec diamond of size 100, which doubles get wrong", () => {
  const S = sparse(aztec(100));
  expect(Math.abs(logPfaffian(S, { accuracy: 1e-9 }).logAbs - 5050 * Math.LN2)).toBeLessThan(1e-9);
});
