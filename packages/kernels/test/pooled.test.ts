import { expect, test } from "vitest";
import { Block, pooledLike } from "../src/internal";

test("results that take several pieces of memory keep their shapes, and do not overlap", () => {
  const store = { dtype: "complex128", data: new Float64Array(0) };
  const heights = [7000, 5000, 3000, 14_000, 1, 0, 300];
  const blocks = pooledLike(heights.map((rows) => new Block(store, 0, rows, 128, 1, rows)));
  const numbersOf = ({ store, offset, rows, columns }) =>
    store.data.subarray(2 * offset, 2 * (offset + rows * columns));
  for (const [k, block] of blocks.entries()) numbersOf(block).fill(k);
  expect(new Set(blocks.map((block) => block.store)).size).toBeGreaterThan(2);
  expect(blocks.map((block) => numbersOf(block).length / 256)).toEqual(heights);
  expect(blocks.every((block, k) => numbersOf(block).every((x) => x === k))).toBe(true);
});
