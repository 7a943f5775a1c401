// The border by which a Pfaffian in planes measures the inverse, with no factors kept.
import { SparseSkew } from "@ltlt/matrix";
import { compressedOf } from "@ltlt/matrix/internal";
import {
  chain,
  edgesOf,
  inType,
  modulus,
  preciseInverse,
  spinGlass,
  triangles,
} from "@ltlt/testing";
import { expect, test } from "vitest";
import { graphOf } from "../src/pfaffian";
import { planesRung } from "../src/rungs";

function passOver(model, dtype, planes) {
  const graph = graphOf(compressedOf(SparseSkew.fromEdges(...edgesOf(model, dtype))));
  return planesRung(graph).pfaffian({ graph, exponents: new Int32Array(model.order) }, planes);
}

const MODELS = {
  "a chain with an edge mode": chain(20, { 0: 2 ** -12, 1: 1, [-1]: 2 ** -30 }, 0.5),
  triangles: triangles(6, 1e-30, 1),
  "a spin glass": spinGlass(3, 0.5, 1),
};

test.each(Object.keys(MODELS))("it bounds the inverse of %s, and closely", (name) => {
  for (const dtype of ["float64", "complex128"]) {
    const model = inType(MODELS[name], dtype);
    const M = preciseInverse(model);
    let largest = 0;
    for (let j = 0; j < model.order; j++)
      for (let i = 0; i < j; i++) largest = Math.max(largest, modulus(M.get(i, j)));
    for (const planes of [20, 140]) {
      const { longestRow, panels } = passOver(model, dtype, planes);
      expect(longestRow - Math.log2(largest)).toBeGreaterThan(7);
      expect(longestRow - Math.log2(largest)).toBeLessThan(14 + Math.log2(model.order));
      expect(panels).toEqual([]);
    }
  }
});

test("a pass along a chain stops where its digits run out", () => {
  // Each site costs two bits, and 40 planes have about 800.
  const { reach } = passOver(chain(2000, { 0: 0.25, 1: 1, [-1]: 2 ** -9 }), "float64", 40);
  expect(reach).toBeGreaterThan(0.18);
  expect(reach).toBeLessThan(0.22);
});
