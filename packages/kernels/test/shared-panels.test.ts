// The rounds of a shared panel against the kernel for one thread, to the last bit. Tasks run in a random order,
// which shows if one reads what another writes in the same round.
import { abs, re, TRAITS } from "@ltlt/matrix/internal";
import { Random } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import * as kernel from "../generated/kernels";
import { scratch, withScratch } from "../src/engine/scratch";
import { OFFER } from "../src/offer";

const TRIALS = 60;

function filled(dtype, rows, columns, entry) {
  const block = scratch(dtype, rows, columns);
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) block.set(i, j, entry(i, j));
  return block;
}

function entriesOf(block, isWanted = (_i, _j) => true) {
  const entries = [];
  for (let j = 0; j < block.columns; j++)
    for (let i = 0; i < block.rows; i++) if (isWanted(i, j)) entries.push(block.get(i, j));
  return JSON.stringify(entries, (_, x) => (Number.isNaN(x) ? "NaN" : x));
}

/** Entries that are generic, tied, mostly zero, far apart in size, or once not finite. */
function entrySource(seed, dtype) {
  const random = new Random(seed, dtype);
  const part = (change) => (x) =>
    typeof x === "number" ? change(x) : { re: change(x.re), im: change(x.im) };
  const span = TRAITS[dtype].Storage === Float64Array ? 600 : 70;
  return [
    () => random.value(),
    () => part(Math.round)(random.value()),
    () => (random.below(25) ? 0 : random.value()),
    (i) => part((x) => x * 2 ** (-span + (i % 7) * (span / 5)))(random.value()),
    (i, j) => (j === 3 && i === 20 + (seed % 15) ? Number.POSITIVE_INFINITY : random.value()),
  ][seed % 5];
}

/** Cuts from `start` to `end`, none of the inner ones before `least`. Some tasks may have no rows. */
function randomCuts(random, tasks, start, least, end) {
  const inner = Array.from({ length: tasks - 1 }, () => least + random.below(end - least + 1));
  return [start, ...inner.sort((a, b) => a - b), end];
}

describe.each(["float64", "float32", "complex128", "complex64"])("%s", (dtype) => {
  const garbage = (rows, columns) => filled(dtype, rows, columns, () => Number.NaN);
  const eachTrial = (body) => {
    for (let seed = 0; seed < TRIALS; seed++) {
      const random = new Random(seed);
      const [n, tasks] = [2 * (20 + random.below(30)), [2, 3, 8, 32][seed % 4]];
      const matrix = () => filled(dtype, n, n, entrySource(seed, dtype));
      withScratch(() => body({ random, n, tasks, matrix }));
    }
  };
  const lower = (X) => entriesOf(X, (i, j) => i > j);

  test("pairs", () => {
    let stops = 0;
    eachTrial(({ random, n, tasks, matrix }) => {
      const [count, samples] = [2 * (1 + random.below(12)), random.below(3)];
      const operands = () => [
        matrix(),
        filled(dtype, count / 2, 1, () => 0),
        filled(dtype, n, 2 * samples, (i, j) => Math.fround(Math.sin(i + n * j))),
        filled(dtype, samples + 1, 1, () => 0.5),
      ];
      const [alone, shared] = [operands(), operands()];
      const hasStopped = kernel.pairPanel(...alone, 1);
      const mail = garbage(2 * (count + 2 * samples) + OFFER.ENTRIES, tasks + 2);
      const cuts = randomCuts(random, tasks, 0, count + 1, n);
      for (let round = -1; round < count; round++)
        for (const task of random.permutation(tasks))
          kernel.pairPanelRound(...shared, mail, round, 1, task, cuts[task], cuts[task + 1]);

      const [X, factors, border, figures] = shared;
      const growths = cuts.slice(1).map((_, task) => re(mail.get(OFFER.GROWTH, task + 1)));
      figures.set(0, 0, Math.max(...growths));
      const isBad = (k) => !(abs(factors.get(k)) > 0);
      expect(isBad(count / 2 - 1)).toBe(hasStopped === 1);
      stops += hasStopped;
      const untilStop = (k) => k === 0 || !isBad(k - 1);
      expect([
        lower(X),
        entriesOf(factors, untilStop),
        entriesOf(border),
        entriesOf(figures),
      ]).toEqual([
        lower(alone[0]),
        entriesOf(alone[1], untilStop),
        entriesOf(alone[2]),
        entriesOf(alone[3]),
      ]);
    });
    expect(stops).toBeGreaterThan(5);
  });

  test("left", () => {
    let failures = 0;
    eachTrial(({ random, n, tasks, matrix }) => {
      const first = random.below(4);
      const [end, s] = [
        first + 1 + random.below(n - first - 1),
        Math.max(1, first + random.below(2)),
      ];
      const live = random.below(Math.min(s, first + 1));
      const room = () => [garbage(end, 1), garbage(n, 2)];
      const [alone, [tau, work]] = [matrix(), room()];
      const outcome = kernel.leftPanel(alone, tau, work, s, first, end, live, 1);
      const [X, rooms] = [matrix(), Array.from({ length: tasks }, room)];
      const offers = garbage(end - live + OFFER.ENTRIES, 2 * (tasks + 1));
      const cuts = randomCuts(random, tasks, first, first, n);
      for (let j = first; j <= end; j++)
        for (const task of random.permutation(tasks))
          kernel.leftPanelRound(
            X,
            ...rooms[task],
            offers,
            j,
            s,
            first,
            live,
            task,
            cuts[task],
            cuts[task + 1],
          );

      const [ownTau, ownWork] = rooms[0];
      const swaps = (list) => entriesOf(list, (i, j) => j === 1 && i > first && i <= end);
      if (outcome === 0) {
        expect([lower(X), entriesOf(ownTau), swaps(ownWork)]).toEqual([
          lower(alone),
          entriesOf(tau),
          swaps(work),
        ]);
      } else failures++;
      expect(re(ownWork.get(0, 1))).toBe(outcome === 0 ? end : re(work.get(0, 1)));
    });
    expect(failures).toBeGreaterThan(5);
  });
});
