import { logPfaffianBatch, pfaffianBatch } from "@ltlt/pfaffian";
import { checkLogarithm, type Logarithm, logProduct } from "../problems/checks";
import { elementAt, seededRandom, TYPES, zeros } from "../problems/numbers";
import { fillSkew } from "../problems/skew";
import { against, contender, race } from "../race";
import type { Suite } from "./suite";

const COUNT = 10_000;
/** Above order 64 a batch has fewer members, so that it fits into memory. */
const MAX_ELEMENTS = COUNT * 64 ** 2;

export const batchSuite: Suite = {
  summary: "batches of 10,000 against PFAPACK's ?skpfa in a C loop, per matrix",
  defaultSizes: [8, 16, 32, 64],
  measure({ size: n, dtype }, { batchLoop }, rules) {
    const { prefix, parts, tolerance } = TYPES[dtype];
    const count = Math.min(COUNT, Math.ceil(MAX_ELEMENTS / n ** 2));
    // Members all differ: repeated ones would teach the branch predictor their pivots.
    const [data, random, step] = [zeros(dtype, count * n * n), seededRandom(n), n * n * parts];
    const expected = Array.from({ length: count }, (_, k) =>
      fillSkew(dtype, data.subarray(k * step, (k + 1) * step), n, random),
    );
    const checkEach = (member: (k: number) => Logarithm): void => {
      for (let k = 0; k < count; k++) checkLogarithm(member(k), expected[k], tolerance);
    };
    const stack = { data, shape: [count, n, n], dtype };
    const ours = { library: "ltlt", n, items: count } as const;
    const entries = [
      contender({
        name: "pfaffianBatch",
        ...ours,
        run: () => pfaffianBatch(stack),
        check: (values) => checkEach((k) => logProduct([elementAt(dtype, values, k)])),
      }),
      contender({
        name: "logPfaffianBatch",
        ...ours,
        run: () => logPfaffianBatch(stack),
        check: ({ sign, logAbs }) =>
          checkEach((k) => ({ sign: elementAt(dtype, sign, k), logAbs: logAbs[k] })),
      }),
    ];
    if (batchLoop) {
      const [copy, values] = [data.slice(), zeros(dtype, count)];
      entries.push({
        ...ours,
        name: `${prefix}skpfa`,
        library: "PFAPACK",
        prepare() {
          copy.set(data);
          values.fill(0);
        },
        run: batchLoop(dtype, n, copy, values),
        // Fortran sees the transposes.
        check: () => checkEach((k) => logProduct([elementAt(dtype, values, k), (-1) ** (n / 2)])),
      });
    }
    return race(against(`${prefix}skpfa`, entries), rules);
  },
};
