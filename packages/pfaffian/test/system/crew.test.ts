import { expect, test } from "vitest";
import { run } from "../process";

test("shared panels give the same bits on 1, 3, 8 and 32 threads, also when singular", () => {
  const [alone, ...shared] = run(`
    // Complex panels are shared from half the order.
    const [large, small] = [900, 500].map((n) => Matrix.from(skew(n)).copy("complex128"));
    const singular = small.copy();
    for (let k = 0; k < 500; k++) { singular.set(k, 10, 0); singular.set(10, k, 0); }
    const factors = (...input) => { const f = ltlt(...input); return [hash(f.L.data), hash(f.tau.copy().data), f.pivots.join()]; };
    const results = [];
    for (const threads of [1, 3, 8, 32]) {
      configure({ threads });
      const first = logPfaffian(large);
      await pause(20 * threads);
      results.push([first, logPfaffian(large), factors(singular), ...["fused-2b", "blocked-right"].map((algorithm) => factors(small, { algorithm }))]);
    }
    configure({ threads: 1 });
    return results;`);
  for (const results of shared) expect(results).toEqual(alone);
});

test("workers that nobody has asked for start only once the work repays them", () => {
  const body = `
    require("node:os").availableParallelism = () => 2;
    require("node:fs").readFileSync = () => "";
    const C = Matrix.zeros(1600, 1600);
    const counts = [];
    for (const call of [() => logPfaffian(A), () => gemm(1, A, A, 0, C)]) {
      call();
      await pause(0);
      counts.push(workers.length);
    }
    return counts;`;
  expect(run(body, { LTLT_THREADS: "", OMP_NUM_THREADS: "" })).toEqual([0, 1]);
});

test("calls are right after one that was cut short in a shared panel", () => {
  const results = run(`
    const B = skew(1000);
    globalThis.job = () => ltlt(B, { algorithm: "left" });
    const result = () => hash(ltlt(B).tau.copy().data);
    const results = new Set([result()]);
    await pause(300);
    for (let round = 0; round < 14; round++) {
      try { require("node:vm").runInThisContext("for (;;) job()", { timeout: 2 + (round % 7) }); }
      catch ({ code }) { results.add(code); }
      results.add(result());
    }
    configure({ threads: 1 });
    return [...results.add(result())];`);
  expect(results).toEqual([expect.any(String), "ERR_SCRIPT_EXECUTION_TIMEOUT"]);
});

test("a worker that keeps losing its core is sent to rest, and called back", () => {
  const { tasksWhileStalled, tasksLater } = run(`
    const shared = new Int32Array(new SharedArrayBuffer(8));
    const [STALLS, TASKS] = [0, 1];
    threads.setEnvironmentData("shared", shared);
    inWorkers(\`{ const shared = require("node:worker_threads").getEnvironmentData("shared");
      const { add } = Atomics;
      Atomics.add = (...a) => (add(shared, \${TASKS}, 1), Atomics.wait(shared, \${STALLS}, 1, 4), add(...a)); }\`);
    const B = skew(1000);
    const tasksInCall = () => { const before = shared[TASKS]; ltlt(B); return shared[TASKS] - before; };
    const firstThat = (holds) => {
      for (const end = Date.now() + 60000; Date.now() < end; ) { const tasks = tasksInCall(); if (holds(tasks)) return tasks; }
    };
    firstThat((tasks) => tasks > 0);
    shared[STALLS] = 1;
    const tasksWhileStalled = firstThat((tasks) => tasks === 0);
    shared[STALLS] = 0;
    return { tasksWhileStalled, tasksLater: firstThat((tasks) => tasks > 0) };`);
  expect(tasksWhileStalled).toBe(0);
  expect(tasksLater).toBeGreaterThan(0);
});
