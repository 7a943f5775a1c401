import { logPfaffian, logPfaffianBatch, Matrix } from "@ltlt/pfaffian";
import { denseOf, inType } from "@ltlt/testing/models";
import { checkLogarithm } from "../problems/checks";
import { elementAt, seededRandom, TYPES, zeros } from "../problems/numbers";
import { fillSingular, MODELS, SINGULAR_KINDS } from "../problems/physics";
import { fillSkew, skewProblem } from "../problems/skew";
import { against, type Contender, contender, race } from "../race";
import { ourPfaffian } from "./ours";
import type { Suite } from "./suite";

const BATCH_COUNT = 10_000;

export const physicsSuite: Suite = {
  summary:
    "logPfaffian of chains, spin glasses, dimers, gases and singular matrices, against a random one",
  defaultSizes: [256, 1024],
  measure({ size: n, dtype }, _, rules) {
    const randomOf = (order: number): Contender => ({
      ...ourPfaffian(skewProblem(dtype, order)),
      name: `random, order ${order}`,
    });
    const matrices = Object.entries(MODELS).map(([name, build]) => ({
      name,
      A: Matrix.from(denseOf(inType(build(n), dtype), dtype)),
    }));
    for (const kind of SINGULAR_KINDS) {
      const A = Matrix.zeros(n, n, dtype);
      fillSingular(kind, dtype, A.data, n, seededRandom(n));
      matrices.push({ name: `singular: ${kind}`, A });
    }
    const entries = matrices.map(({ name, A }) => ({
      ...hard(name, A),
      baseline: `random, order ${A.rows}`,
    }));
    return race(
      [...[...new Set(entries.map((entry) => entry.n))].map(randomOf), ...entries],
      rules,
    );
  },
};

/** Reversing the indices keeps the Pfaffian of Aᵀ, and changes every rounding. */
function hard(name: string, A: Matrix): Contender {
  const { data, dtype, rows: n } = A;
  const reversed = { data, dtype, shape: [n, n], stride: [-1, -n], offset: n * n - 1 };
  const [witness, own] = [reversed, A].map((input) => logPfaffian(input, { estimate: true }));
  const tolerance = 2 * (witness.relativeError + own.relativeError);
  return contender({
    name,
    library: "ltlt",
    n,
    run: () => logPfaffian(A),
    check(got) {
      if (got.logAbs !== own.logAbs) throw new Error("it differs from the result with an estimate");
      if (tolerance < 1 && got.logAbs !== witness.logAbs) checkLogarithm(got, witness, tolerance);
    },
  });
}

export const singularBatchSuite: Suite = {
  summary: "batches of singular matrices against a batch of random ones, per matrix",
  defaultSizes: [8, 32],
  measure({ size: n, dtype }, _, rules) {
    const { parts, tolerance } = TYPES[dtype];
    const count = Math.min(BATCH_COUNT, Math.ceil(2 ** 24 / n ** 2));
    const [random, step] = [seededRandom(n), n * n * parts];
    const entries = [undefined, ...SINGULAR_KINDS].map((kind) => {
      const data = zeros(dtype, count * n * n);
      const expected = Array.from({ length: count }, (_, k) => {
        const member = data.subarray(k * step, (k + 1) * step);
        return kind
          ? fillSingular(kind, dtype, member, n, random)
          : fillSkew(dtype, member, n, random);
      });
      return contender({
        name: kind ?? "random",
        library: "ltlt",
        n,
        items: count,
        run: () => logPfaffianBatch({ data, shape: [count, n, n], dtype }),
        check: ({ sign, logAbs }) =>
          expected.forEach((regular, k) => {
            if (!kind)
              checkLogarithm(
                { sign: elementAt(dtype, sign, k), logAbs: logAbs[k] },
                regular,
                tolerance,
              );
            else if (!(logAbs[k] < regular.logAbs + Math.log(tolerance)))
              throw new Error(`member ${k} is not near 0`);
          }),
      });
    });
    return race(against("random", entries), rules);
  },
};
