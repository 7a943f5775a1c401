import { afterAll, expect, test } from "vitest";
import * as kernel from "../generated/kernels";
import { configure, inRounds, parallel, scratch, threadsFor, withScratch } from "../src/internal";
import { ALL } from "../src/operations/region";
import { runningPool } from "../src/threads/pool";
import { MAX_CALLS, MAX_TASKS, SLOT } from "../src/threads/protocol";

const MUCH = 1e9;

afterAll(() => configure({ threads: 1 }));

/** Task k negates entry k an odd number of times, so a call that is lost or repeated shows. */
function negations(callsOfTasks, around = (body) => body()) {
  return withScratch(() => {
    const entries = scratch("float64", 1, callsOfTasks.length);
    for (let k = 0; k < entries.columns; k++) entries.set(0, k, 1);
    parallel(entries.columns, MUCH, (k) =>
      around(() => {
        for (let call = 0; call < callsOfTasks[k]; call++)
          kernel.scale(entries.column(k), -1, ALL.low, ALL.high);
      }),
    );
    return new Set(callsOfTasks.map((_, k) => entries.get(0, k)));
  });
}

test("each call is made once, though the job has too many tasks or calls for the board", () => {
  configure({ threads: 3 });
  const jobs = [
    new Array(2 * MAX_TASKS + 1).fill(1),
    new Array(300).fill(101),
    [1, MAX_CALLS + 1, 3],
  ];
  for (const job of jobs) expect(negations(job)).toEqual(new Set([-1]));
});

test("a task has one thread, and runs a job of its own in line", () => {
  configure({ threads: 3 });
  const threads = new Set();
  const nested = (body) => {
    threads.add(threadsFor(MUCH));
    parallel(3, MUCH, body);
  };
  expect(negations([1, 1, 1, 1], nested)).toEqual(new Set([-1]));
  expect(threads).toEqual(new Set([1]));
});

test.each([2 ** 31, 2 ** 32])("rounds count on where the progress passes %d", (limit) => {
  configure({ threads: 3 });
  negations([1, 1]);
  withScratch(() => {
    const entries = scratch("float64", 1, 3);
    for (let k = 0; k < 3; k++) entries.set(0, k, 1);
    runningPool().board.control[SLOT.PROGRESS] = limit - 2 ** 13;
    inRounds(10, 3, MUCH, (k, round) =>
      kernel.scale(entries.column(k), 1 + round, ALL.low, ALL.high),
    );
    expect([0, 1, 2].map((k) => entries.get(0, k))).toEqual([3628800, 3628800, 3628800]);
  });
});
