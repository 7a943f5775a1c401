import { expect, test } from "vitest";
import { PRELUDE, run } from "../process";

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
    const { wait } = Atomics;
    Atomics.wait = (array, at, value, ms) => wait(array, at, value, ms / 10);
    configure({ threads: 2 });
    const results = [];
    while (backend().threads > 1 && results.length < 50) results.push(logPfaffian(A));
    return { alone, results, threads: backend().threads };`);
  expect(threads).toBe(1);
  for (const result of results) expect(result).toEqual(alone);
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

const onLinux = test.skipIf(process.platform !== "linux");

onLinux("under ulimit -v, fewer threads work, and WebAssembly fails with our error", () => {
  const body = `
    try {
      const first = logPfaffian(A);
      await pause(500);
      const isSame = logPfaffian(A).logAbs === first.logAbs;
      return [isSame, workers.length + 1 === backend().threads, workers.length > 0 && workers.length < 15];
    } catch ({ code }) { return code; }`;
  expect(run(body, { LTLT_THREADS: "16" }, "ulimit -v 8000000")).toEqual(
    process.env.LTLT_BACKEND === "wasm" ? "TOO_LARGE" : [true, true, true],
  );
});

test.each([
  [
    {
      "/proc/self/cgroup": "0::/job/step\n",
      "/sys/fs/cgroup/job/cpu.max": "250000 100000\n",
      "/sys/fs/cgroup/job/step/cpu.max": "max 100000\n",
    },
    3,
  ],
  [
    {
      "/proc/self/cgroup": "5:cpuset:/x\n4:cpu,cpuacct:/job\n",
      "/sys/fs/cgroup/cpu/job/cpu.cfs_quota_us": "400000\n",
      "/sys/fs/cgroup/cpu/job/cpu.cfs_period_us": "100000\n",
    },
    4,
  ],
  [{ "/proc/self/cgroup": "0::/\n" }, 32],
])("the cgroup %j allows %i threads", (files, expected) => {
  const body = `
    require("node:os").availableParallelism = () => 32;
    require("node:fs").readFileSync = (path) => (${JSON.stringify(files)})[path].toString();
    return backend().threads;`;
  expect(run(body, { LTLT_THREADS: "", OMP_NUM_THREADS: "" })).toBe(expected);
});

test.runIf(process.env.LTLT_INSTRUCTION_SET === "relaxed-simd")(
  "users' workers all get the same kernels, whoever else is compiling",
  () => {
    const answers = run(`
    const code = \`const { parentPort, workerData: gate } = require("node:worker_threads");
      const { backend, configure, pfaffian } = require("./dist/index.cjs");
      Atomics.add(gate, 0, 1);
      while (Atomics.load(gate, 0) < 2);
      const sets = new Set();
      for (let k = 0; k < 300; k++) { configure({ backend: "wasm" }); sets.add(backend().instructionSet); }
      parentPort.postMessage([...sets, pfaffian([[0, 3], [-3, 0]])].join());\`;
    const workerData = new Int32Array(new SharedArrayBuffer(4));
    return Promise.all([0, 1].map(() => new Promise((resolve) =>
      new threads.Worker(code, { eval: true, workerData }).on("message", resolve))));`);
    expect(answers).toEqual(["relaxed-simd,3", "relaxed-simd,3"]);
  },
);
