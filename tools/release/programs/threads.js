// Prints how many workers were started and how many failed, and Pfaffians with and without them.
import { gemm, Matrix } from "@ltlt/kernels";
import { backend, configure, logPfaffian } from "@ltlt/pfaffian";

// The library hides a worker's failure, so it is watched from here.
const builtin = process.getBuiltinModule("node:worker_threads");
const [online, failures] = [[], []];
builtin.Worker = class extends builtin.Worker {
  constructor(...args) {
    super(...args);
    online.push(new Promise((resolve) => this.once("online", resolve).once("exit", resolve)));
    this.on("error", (error) => failures.push(String(error)));
  }
};

const n = 500;
const data = new Float64Array(n * n).map((_, at) => Math.sin(at * at));
const A = { data, shape: [n, n] };

/** The product is large enough to start the workers, and all its entries below the diagonal count. */
function compute() {
  const product = Matrix.zeros(n, n);
  gemm(1, A, A, 0, product);
  return logPfaffian(product, { triangle: "lower" });
}

async function main() {
  // Workers do not keep a process alive.
  const timer = setInterval(() => {}, 1000);
  configure({ threads: 1 });
  const alone = compute();
  configure({ threads: 2 });
  compute();
  await Promise.all(online);
  await new Promise((resolve) => setTimeout(resolve, 500));
  const shared = compute();
  clearInterval(timer);
  console.log(JSON.stringify({ ...backend(), workers: online.length, failures, alone, shared }));
}

main();
