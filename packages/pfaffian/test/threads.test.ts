import { expect, test } from "vitest";
import { run } from "./process";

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
      const [upper, tall] = [Matrix.zeros(450, 450), Matrix.zeros(8000, 30)];
      gemmt("upper", 1, small, small, 0, upper);
      gemm(1, { data: stack.data, shape: [8000, 160] }, Matrix.from(small).view([0, 160], [0, 30]), 0, tall);
      const arrays = [C.data, upper.data, tall.data, ltlt(small).inverse().data, ltlt(complex).L.data, logPfaffianBatch(stack).logAbs];
      results.push([logPfaffian(A), ...arrays.map(hash)]);
    }
    return { results, claims: counter[0] };`);
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
  expect(claims).toBeGreaterThan(0);
});
