// Each case runs the built packages in a process of its own, which must also end by itself.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const PRELUDE = `
const { createHash } = require("node:crypto");
const threads = require("node:worker_threads");
const { backend, configure, logPfaffian, logPfaffianBatch, Matrix } = require("./dist/index.cjs");
const { ltlt } = require("@ltlt/factor");
const { gemm } = require("@ltlt/kernels");
const workers = [];
process.on("worker", (worker) => workers.push(worker));
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const hash = (data) => createHash("sha1").update(data).digest("hex");
function skew(n, count = 1) {
  const data = new Float64Array(count * n * n);
  for (let at = 0; at < data.length; at += n * n)
    for (let i = 0; i < n; i++)
      for (let j = 0; j < i; j++) data[at + j * n + i] = -(data[at + i * n + j] = Math.sin(at + i * i * 7 + j * j * i));
  return { data, shape: count > 1 ? [count, n, n] : [n, n] };
}
const A = skew(1600);
/** Makes each worker run this code before its own. */
function inWorkers(code) {
  const { Worker } = threads;
  threads.Worker = class extends Worker {
    constructor(source, options) { super(code + ";" + source, options); }
  };
}
`;

function run(body, env = {}) {
  const program = `${PRELUDE} (async () => { ${body} })().then((x) => console.log(JSON.stringify(x)));`;
  const output = execFileSync(process.execPath, ["-e", program], {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    env: { ...process.env, LTLT_THREADS: "2", ...env },
    timeout: 240_000,
  });
  return JSON.parse(output.toString());
}

test("results are bit-identical for any thread count, and workers do take tasks", () => {
  const { results, claims } = run(`
    const counter = new Int32Array(new SharedArrayBuffer(4));
    threads.setEnvironmentData("counter", counter);
    inWorkers(\`{ const counter = require("node:worker_threads").getEnvironmentData("counter");
      const { add } = Atomics; Atomics.add = (...a) => (add(counter, 0, 1), add(...a)); }\`);
    const [stack, small] = [skew(16, 5000), skew(450)];
    const complex = Matrix.from(small).copy("complex64");
    const results = [];
    for (const count of [1, 2, 3]) {
      configure({ threads: count });
      logPfaffian(A);
      await pause(300);
      const C = Matrix.zeros(450, 450);
      gemm(1, small, small, 0, C);
      const arrays = [C.data, ltlt(small).inverse().data, ltlt(complex).L.data, logPfaffianBatch(stack).logAbs];
      results.push([logPfaffian(A), ...arrays.map(hash)]);
    }
    return { results, claims: counter[0] };`);
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
  expect(claims).toBeGreaterThan(0);
});

test("the pool starts for large work alone", () => {
  const counts = run(`
    const counts = [];
    for (const matrix of [skew(4), skew(200), A]) {
      logPfaffian(matrix);
      await pause(0);
      counts.push(workers.length);
    }
    return counts;`);
  expect(counts).toEqual([0, 0, 1]);
});

test("the default respects OMP_NUM_THREADS, and LTLT_THREADS overrides it", () => {
  const count = (env) => run("try { return backend().threads } catch (e) { return e.code }", env);
  expect(count({ LTLT_THREADS: "", OMP_NUM_THREADS: "1" })).toBe(1);
  expect(count({ LTLT_THREADS: "3", OMP_NUM_THREADS: "1" })).toBe(3);
  expect(count({ LTLT_THREADS: "many" })).toBe("BAD_OPTION");
});

test("the caller may itself be a worker", () => {
  const [inner, outer] = run(`
    const code = ${JSON.stringify(PRELUDE)} + "threads.parentPort.postMessage(logPfaffian(A))";
    const worker = new threads.Worker(code, { eval: true });
    const answer = new Promise((resolve) => worker.on("message", resolve));
    const own = logPfaffian(A);
    return [await answer, own];`);
  expect(inner).toEqual(outer);
});

test.each([
  ["cannot be created", "threads.Worker = class { constructor() { throw new Error('no') } }", ""],
  ["fails as it starts", "inWorkers('throw new Error(1)')", ""],
  ["is terminated between calls", "", "await workers[0].terminate()"],
])("a worker that %s changes nothing", (_, before, between) => {
  const [first, second, alone] = run(`
    ${before};
    const first = logPfaffian(A);
    await pause(100);
    ${between};
    const second = logPfaffian(A);
    configure({ threads: 1 });
    return [first, second, logPfaffian(A)];`);
  expect([first, second]).toEqual([alone, alone]);
});

test.each([
  ["exits", "process.exit(1)"],
  ["hangs", "for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)"],
])("a worker that %s in the middle of a task costs time alone", (_, fate) => {
  const { alone, results, threads } = run(`
    configure({ threads: 1 });
    const alone = logPfaffian(A);
    inWorkers("Atomics.add = () => { ${fate} }");
    configure({ threads: 2 });
    const results = [];
    while (backend().threads > 1 && results.length < 50) results.push(logPfaffian(A));
    return { alone, results, threads: backend().threads };`);
  expect(threads).toBe(1);
  for (const result of results) expect(result).toEqual(alone);
});

test("calls are right after one that was cut short, where no finally runs", () => {
  const { interrupts, results } = run(`
    const B = skew(500);
    const both = () => JSON.stringify([logPfaffian(skew(4)), logPfaffian(B)]);
    const results = new Set([both()]);
    logPfaffian(A);
    await pause(300);
    globalThis.job = () => logPfaffian(B);
    let interrupts = 0;
    for (let round = 0; round < 60; round++) {
      try { require("node:vm").runInThisContext("for (;;) job()", { timeout: 1 + (round % 7) }); }
      catch ({ code }) { interrupts += code === "ERR_SCRIPT_EXECUTION_TIMEOUT"; }
      results.add(both());
    }
    await pause(0);
    configure({ threads: 1 });
    return { interrupts, results: [...results.add(both())] };`);
  expect(interrupts).toBe(60);
  expect(results).toHaveLength(1);
});

test("workers do not run the preloads of NODE_OPTIONS", () => {
  const errors = run(`
    process.env.NODE_OPTIONS = "--require ./absent.cjs";
    let errors = 0;
    process.on("worker", (worker) => worker.on("error", () => errors++));
    logPfaffian(A);
    await pause(500);
    return [workers.length, errors];`);
  expect(errors).toEqual([1, 0]);
});
