import { expect, test } from "vitest";
import { Crew } from "../../src/threads/crew";

/** The crew's size in each millisecond. `coresAt` are those left to the process; a crew above them stalls. */
function sizes(threads, milliseconds, coresAt, stallsAnyway = (_now) => false) {
  let used = 0;
  const crew = new Crew(threads, () => used);
  return Array.from({ length: milliseconds }, (_, now) => {
    used += Math.min(crew.size, coresAt(now));
    const hasStalled = (now % 8 === 0 && crew.size > coresAt(now)) || stallsAnyway(now);
    if (crew.size > 1) crew.review(now - 1, now, hasStalled);
    crew.recover(now);
    return crew.size;
  });
}

const shareOf = (list, holds) => list.filter(holds).length / list.length;

test.each([
  [2, 1.5],
  [2, 1],
  [8, 7.5],
  [32, 16],
  [32, 2],
])("%d threads on %d cores mostly fit them, and use more than half", (threads, cores) => {
  const settled = sizes(threads, 10_000, () => cores).slice(2000);
  expect(shareOf(settled, (size) => size <= cores)).toBeGreaterThan(0.85);
  expect(Math.min(...settled)).toBeGreaterThan(cores / 2);
});

test.each([2, 32])("%d threads are all back soon after the cores are", (threads) => {
  const all = sizes(threads, 8000, (now) => (now < 5000 ? 1 : threads));
  expect(all.slice(4000, 5000)).toContain(1);
  expect(new Set(all.slice(7100))).toEqual(new Set([threads]));
});

test("stalls are borne if they are rare, or the process's own for a while", () => {
  const least = (stalls) => Math.min(...sizes(2, 3000, () => 2, stalls));
  expect(least((now) => now % 100 === 0)).toBe(2);
  expect(least((now) => now < 300 && now % 8 === 0)).toBe(2);
  expect(least((now) => now % 8 === 0)).toBe(1);
});

test("stalls add up over short calls with long pauses between them", () => {
  const crew = new Crew(2, () => 0);
  for (let call = 1; call <= 6; call++) crew.review(200 * call, 200 * call + 5, true);
  expect(crew.size).toBe(1);
});
