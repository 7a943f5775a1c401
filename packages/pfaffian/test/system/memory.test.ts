import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { logDistance, Random } from "@ltlt/testing";
import { expect, test, vi } from "vitest";
import { logPfaffian, PfaffianUpdater } from "../../src";
import { mixedMoves, randomRow } from "../moves";

test("the steady loop makes no buffers", () => {
  const random = new Random(5);
  const walker = new PfaffianUpdater(random.skew(32).as("float64"));
  const row = new Float64Array(32);
  const buffersAfter = (steps) => {
    for (let step = 0; step < steps; step++) {
      walker.propose(step % 32, randomRow(random, 32, step % 32, row));
      walker.accept();
    }
    return process.memoryUsage().arrayBuffers;
  };
  const warm = buffersAfter(1000);
  for (let round = 0; round < 20; round++) expect(buffersAfter(100)).toBeLessThanOrEqual(warm);
});

test("nor do mixed moves, between refactorings", () => {
  const random = new Random(8);
  const walker = new PfaffianUpdater(random.skew(24).as("float64"));
  const step = mixedMoves(walker, random);
  for (let k = 0; k < 1000; k++) step(k);
  let rounds = 0;
  for (let round = 0; round < 20; round++) {
    const [{ refactorings }, before] = [walker.statistics(), process.memoryUsage().arrayBuffers];
    for (let k = 0; k < 20; k++) step(k);
    if (walker.statistics().refactorings > refactorings) continue;
    expect(process.memoryUsage().arrayBuffers).toBeLessThanOrEqual(before);
    rounds++;
  }
  expect(rounds).toBeGreaterThan(10);
});

test("thousands of walkers live at once, and dropped ones give their memory back", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const A = new Random(6).skew(32).as("float64");
  collect();
  const before = process.memoryUsage().arrayBuffers;
  const walkers = Array.from({ length: 3000 }, () => new PfaffianUpdater(A));
  const held = process.memoryUsage().arrayBuffers - before;
  expect(logDistance(walkers[0].logPfaffian(), logPfaffian(A))).toBeLessThan(1e-13);
  expect(held).toBeGreaterThan(3000 * 32 * 32 * 8);
  walkers.length = 0;
  await vi.waitFor(() => {
    collect();
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(held / 10);
  }, 30_000);
});
