// Reflections, rotations, inverses and planes, at the least orders at which a rehearsal cuts their work into strips.
import { canonicalForm } from "@ltlt/factor";
import { rehearse } from "@ltlt/kernels/internal";
import {
  denseOf,
  epsilonOf,
  isComplex,
  logDistance,
  Plain,
  Random,
  shuffled,
  triangles,
} from "@ltlt/testing";
import { afterAll, expect, test } from "vitest";
import { backend, configure, logPfaffian, logPfaffianGradient, Matrix } from "../src";

function randomSkew(dtype, n) {
  const [A, random, parts] = [Matrix.zeros(n, n, dtype), new Random(n), isComplex(dtype) ? 2 : 1];
  for (let i = 0; i < n; i++) {
    for (let at = 0; at < i * parts; at++) {
      const x = (random.uniform() - 0.5) / Math.sqrt(n);
      A.data[i * n * parts + at] = x;
      A.data[(Math.floor(at / parts) * n + i) * parts + (at % parts)] = -x;
    }
  }
  return A;
}

const { threads } = backend();
afterAll(() => configure({ threads }));

const [real, complex] = [randomSkew("float64", 530), randomSkew("complex128", 514)];
const weak = denseOf(shuffled(triangles(50, 1e-30, 1), new Random(1)));

test.each([real, complex])("$dtype results are right", (A) => {
  const n = A.rows;
  const [plain, tolerance] = [Plain.of(A), 10 * n * epsilonOf(A.dtype)];
  const x = new Random(1, A.dtype).matrix(n, 1);
  const { Q, values } = canonicalForm(A);
  const y = Plain.of(Q).transpose().times(x);
  const Sigma = Plain.skew(n, (i, j) => (i === j + 1 && i % 2 ? -values[j / 2] : 0));
  expect(Plain.of(Q).times(Sigma.times(y)).distance(plain.times(x))).toBeLessThan(tolerance);

  const reflected = logPfaffian(A, { method: "householder", estimate: true });
  expect(logDistance(reflected, logPfaffian(A))).toBeLessThan(1e-10);
  expect(reflected.relativeError).toBeLessThan(1e-9);

  const solution = Plain.of(logPfaffianGradient(A)).transpose().times(x);
  expect(plain.times(solution).distance(x)).toBeLessThan(tolerance * solution.largest());
});

test("no bit depends on the threads", () => {
  const bytesOf = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const results = () => {
    const arrays = [
      canonicalForm(real).Q,
      logPfaffianGradient(real),
      logPfaffianGradient(weak, { accuracy: 1e-9 }),
    ];
    const reflected = logPfaffian(complex, { method: "householder", estimate: true });
    return { arrays: arrays.map(bytesOf), reflected };
  };
  configure({ threads: 1 });
  const alone = results();
  const compare = () => {
    const { arrays, reflected } = results();
    expect(arrays.map((bytes, k) => bytes.compare(alone.arrays[k]))).toEqual([0, 0, 0]);
    expect(reflected).toEqual(alone.reflected);
  };
  // On few cores the pool may use fewer threads than it has, but a rehearsal cuts for all.
  expect(rehearse(32, compare, 2e6).length).toBeGreaterThan(50);
  rehearse(3, compare, 1e4);
  for (const count of [3, 8, 32]) {
    configure({ threads: count });
    compare();
  }
});
