// Each case runs the built packages in a process of its own, which must also end by itself.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const PRELUDE = `
const { createHash } = require("node:crypto");
const threads = require("node:worker_threads");
const { backend, configure, logPfaffian, logPfaffianBatch, LatticeWalker, Matrix, PfaffianUpdater } = require("./dist/index.cjs");
const { ltlt } = require("@ltlt/factor");
const { gemm, gemmt } = require("@ltlt/kernels");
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
// Large enough for threads, and made only for the cases that use it.
let large;
Object.defineProperty(globalThis, "A", { get: () => (large ??= skew(1600)) });
/** Makes each worker run this code before its own. */
function inWorkers(code) {
  const { Worker } = threads;
  threads.Worker = class extends Worker {
    constructor(source, options) { super(code + ";" + source, options); }
  };
}
`;

/** `limit` is a line for the shell, to run first. */
export function run(body, env = {}, limit = undefined) {
  const program = `${PRELUDE} (async () => { ${body} })().then((x) => console.log(JSON.stringify(x)));`;
  const shell = limit ? ["sh", "-c", `${limit}; exec "$@"`, "sh"] : [];
  const [command, ...args] = [...shell, process.execPath, "-e", program];
  const output = execFileSync(command, args, {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    env: { ...process.env, LTLT_THREADS: "2", ...env },
    timeout: 240_000,
  });
  return JSON.parse(output.toString());
}
