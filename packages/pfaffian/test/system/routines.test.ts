// Workers that run a package's own code: branches of a sparse matrix, and primes.
import { expect, test } from "vitest";
import { run } from "../process";

/** `all` asks for each routine. `beforeAnswer` runs in a worker, which has just done a task. */
function prelude(beforeAnswer = "") {
  const hook = `{
    const { workerData: { port }, getEnvironmentData } = require("node:worker_threads");
    const post = port.postMessage.bind(port);
    port.postMessage = (answer, buffers) => {
      ${beforeAnswer};
      Atomics.store(getEnvironmentData("seen"), kindOf(answer.output), 1);
      post(answer, buffers);
    };
    const kindOf = (output) => ["flops", "numbers", "sequence", "buffer"].findIndex((key) => key in output);
  }`;
  return `
    const { factorSparse, pfaffianExact, SparseSkew } = require("./dist/index.cjs");
    // So small cases are shared too.
    for (const layer of ["factor", "sparse"])
      for (const routine of Object.values(require(\`@ltlt/\${layer}/internal\`))) if (routine?.warmUp) routine.warmUp = 1e7;
    const seen = new Int32Array(new SharedArrayBuffer(16));
    threads.setEnvironmentData("seen", seen);
    inWorkers(${JSON.stringify(hook)});
    function board(side) {
      const [from, to, weights] = [[], [], []];
      for (let i = 0; i < side * side; i++) {
        if ((i + 1) % side) from.push(i), to.push(i + 1), weights.push(1);
        if (i + side < side * side) from.push(i), to.push(i + side), weights.push(i % 2 ? -1 : 1);
      }
      return SparseSkew.fromEdges(side * side, from, to, weights);
    }
    const [S, tiny, integers] = [board(100), board(12), skew(80)];
    integers.data = integers.data.map((x) => Math.trunc(1e6 * x));
    const huge = Matrix.from(skew(30)).toRows().map((row) => row.map((x) => BigInt(Math.trunc(1e6 * x)) ** 9n));
    function all() {
      const f = factorSparse(S);
      const exact = [integers, huge, tiny].map((X) => pfaffianExact(X));
      return hash(JSON.stringify(f.logPfaffian()) + hash(f.inverseOnPattern().edges().weights) + exact);
    }
    configure({ threads: 1 });
    const results = new Set([all()]);
    /** A worker takes a task only if it is there in time. */
    function repeatUntil(isDone) {
      for (let round = 0; round < 200 && !isDone(); round++) results.add(all());
    }`;
}

test("workers take tasks of each kind, and 3, 8 or 32 threads give the bits of one", () => {
  const { results, seen } = run(`${prelude()}
    const kinds = [];
    for (const count of [3, 8, 32]) {
      configure({ threads: count });
      seen.fill(0);
      const hasWorked = () => (count === 3 ? seen.every(Boolean) : seen.some(Boolean));
      repeatUntil(hasWorked);
      kinds.push(hasWorked());
    }
    return { results: results.size, seen: kinds };`);
  expect(seen).toEqual([true, true, true]);
  expect(results).toBe(1);
});

test.each([
  ["exits", "process.exit(1)"],
  ["hangs", "for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)"],
])("a worker that %s in the middle of a routine costs time alone", (_, fate) => {
  const outcome = run(`${prelude(fate)}
    const { wait } = Atomics;
    Atomics.wait = (array, at, value, ms) => wait(array, at, value, ms / 20);
    configure({ threads: 2 });
    repeatUntil(() => backend().threads === 1);
    return [results.size, backend().threads];`);
  expect(outcome).toEqual([1, 1]);
});

test("a worker that is busy long after the caller is waited for", () => {
  const toils = `if (Atomics.add(getEnvironmentData("seen"), 0, 1) === 0)
    for (const end = Date.now() + 2500; Date.now() < end; );`;
  const outcome = run(`${prelude(toils)}
    const { wait } = Atomics;
    Atomics.wait = (array, at, value, ms) => wait(array, at, value, ms / 20);
    configure({ threads: 2 });
    repeatUntil(() => seen[0] > 0);
    return [results.size, seen[0] > 0, backend().threads];`);
  expect(outcome).toEqual([1, true, 2]);
});

test("a task that throws in a worker is done by the caller", () => {
  const fails = `if (answer.output) { getEnvironmentData("seen")[0]++; throw new Error("no memory"); }
    return post(answer)`;
  const outcome = run(`${prelude(fails)}
    configure({ threads: 2 });
    repeatUntil(() => seen[0] > 4);
    return [results.size, seen[0] > 4, backend().threads];`);
  expect(outcome).toEqual([1, true, 2]);
});

test("calls are right after one that was cut short, and workers come back", () => {
  const outcome = run(`${prelude()}
    configure({ threads: 2 });
    const f = factorSparse(S);
    globalThis.job = () => f.inverseOnPattern();
    for (const timeout of [31, 47, 63]) {
      seen.fill(0);
      repeatUntil(() => seen.some(Boolean));
      try { require("node:vm").runInThisContext("for (;;) job()", { timeout }); } catch {}
      if (timeout === 47) await pause(0);
    }
    seen.fill(0);
    repeatUntil(() => seen.some(Boolean));
    return [results.size, seen.some(Boolean)];`);
  expect(outcome).toEqual([1, true]);
});
