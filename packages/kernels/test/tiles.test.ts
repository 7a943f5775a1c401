import fc from "fast-check";
import { expect, test } from "vitest";
import { ALL, LOWER, STRICTLY_LOWER, STRICTLY_UPPER, UPPER } from "../src/operations/region";
import { shareTiles } from "../src/operations/tiles";

function entriesOf({ rows, columns }, { low, high }) {
  const entries = [];
  for (let j = columns.start; j < columns.end; j++)
    for (let i = rows.start; i < rows.end; i++)
      if (i - j >= low && i - j <= high) entries.push(i * 4096 + j);
  return entries;
}

const range = fc
  .tuple(fc.nat(40), fc.nat(200))
  .map(([start, length]) => ({ start, end: start + length }));
const regions = [ALL, LOWER, UPPER, STRICTLY_LOWER, STRICTLY_UPPER, { ...LOWER, low: -70 }];

test("the threads' tiles hold each entry of a region once", () => {
  const whole = fc.record({ rows: range, columns: range });
  const threads = fc.integer({ min: 2, max: 64 });
  const covers = (tile, region, count) => {
    const shared = shareTiles(tile, region, count).flatMap((part) => entriesOf(part, region));
    const sorted = (entries) => Int32Array.from(entries).sort().join();
    return sorted(shared) === sorted(entriesOf(tile, region));
  };
  fc.assert(fc.property(whole, fc.constantFrom(...regions), threads, covers), { seed: 1 });
});

test.each([2, 3, 8])("%d threads get equal shares of a triangle or a square", (threads) => {
  const side = { start: 0, end: 1200 };
  for (const region of [STRICTLY_LOWER, UPPER, ALL]) {
    const sizes = shareTiles({ rows: side, columns: side }, region, threads).map(
      (tile) => entriesOf(tile, region).length,
    );
    const mean = sizes.reduce((sum, size) => sum + size) / threads;
    for (let t = 0; t < threads; t++)
      expect(Math.abs((sizes[t] + sizes[t + threads]) / mean - 1)).toBeLessThan(0.15);
  }
});
