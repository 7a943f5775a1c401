// A call on several threads against the same call on one. Each has a copy of the library, so that
// they can be sampled in turn, with the workers kept warm.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import * as factor from "@ltlt/factor";
import * as pfaffian from "@ltlt/pfaffian";
import { denseOf } from "@ltlt/testing/models";
import { triangles } from "@ltlt/testing/physics";
import { modelsOf } from "../model";
import { latticeProblem } from "../problems/lattice";
import { skewProblem } from "../problems/skew";
import { against, type Contender, race } from "../race";
import type { Case, Measurement } from "../report";
import { integers } from "./exact";
import type { Suite } from "./suite";

type Library = typeof pfaffian & Pick<typeof factor, "canonicalForm" | "ltlt">;

/** Readies a call in one copy of the library. The call's result gives, off the clock, the numbers of its answer. */
type Call = (library: Library) => () => () => unknown;

const ALONE = ", one thread";
/** V8 compiles on threads of its own, which take a core from ours until it is done. Whichever limit comes first. */
const [WARM_UP_CALLS, WARM_UP_MILLISECONDS] = [40, 2500];

function libraries({ instructionSet, threads }: Case): [alone: Library, shared: Library] {
  const require = createRequire(import.meta.url);
  const alone: Library = { ...require("@ltlt/factor"), ...require("@ltlt/pfaffian") };
  alone.configure({ instructionSet, threads: 1 });
  pfaffian.configure({ threads: Math.max(2, threads) });
  return [alone, { ...factor, ...pfaffian }];
}

function digest(numbers: unknown): string {
  const bytes = ArrayBuffer.isView(numbers) ? (numbers as Float64Array) : String(numbers);
  return createHash("sha1").update(bytes).digest("hex");
}

/** The answers must agree to the last bit. The other suites check that they are right. */
function pairOf(name: string, call: Call, which: Case): Contender[] {
  let expected: string | undefined;
  const check = (numbers: () => unknown): void => {
    const found = digest(numbers());
    expected ??= found;
    if (found !== expected) throw new Error("its bits differ from those of one thread");
  };
  const pair = libraries(which).map((library, k): Contender => {
    const run = call(library);
    const end = performance.now() + WARM_UP_MILLISECONDS;
    for (let calls = 0; calls < WARM_UP_CALLS && performance.now() < end; calls++) run();
    return { name: k === 0 ? name + ALONE : name, library: "ltlt", n: which.size, run, check };
  });
  return against(name + ALONE, pair);
}

function threadsSuite(
  what: string,
  size: number,
  callsAt: (size: number) => Record<string, Call>,
): Suite {
  return {
    summary: `${what}, on at least two threads against one`,
    defaultSizes: [size],
    dtypes: ["float64"],
    measure: (which, _, rules) =>
      Object.entries(callsAt(which.size)).flatMap(([name, call]): Measurement[] => {
        const pair = pairOf(name, call, which);
        const [alone, shared] = race(pair, { ...rules, threads: Math.max(2, rules.threads) });
        return [alone, { ...shared, models: modelsOf(pair[1].run, alone.median) }];
      }),
  };
}

function timed<Answer>(
  call: () => Answer,
  numbersOf: (answer: Answer) => unknown,
): ReturnType<Call> {
  return () => {
    const answer = call();
    return () => numbersOf(answer);
  };
}

function logPfaffianOf(A: pfaffian.Matrix | pfaffian.SparseSkew, accuracy?: number): Call {
  return ({ logPfaffian }) => timed(() => logPfaffian(A, { accuracy }), JSON.stringify);
}

export const THREADS_SUITES: Record<string, Suite> = {
  "threads-dense": threadsSuite("logPfaffian and ltlt", 2048, (n) => {
    const { A } = skewProblem("float64", n);
    return {
      logPfaffian: logPfaffianOf(A),
      ltlt: ({ ltlt }) =>
        timed(
          () => ltlt(A),
          ({ tau }) => tau.copy().data,
        ),
    };
  }),
  "threads-gradient": threadsSuite("logPfaffianGradient", 2048, (n) => {
    const { A } = skewProblem("float64", n);
    return {
      logPfaffianGradient: ({ logPfaffianGradient }) =>
        timed(
          () => logPfaffianGradient(A),
          (G) => G.data,
        ),
    };
  }),
  "threads-canonical": threadsSuite("canonicalForm", 1536, (n) => {
    const { A } = skewProblem("float64", n);
    return {
      canonicalForm: ({ canonicalForm }) =>
        timed(
          () => canonicalForm(A),
          ({ Q }) => Q.data,
        ),
    };
  }),
  "threads-exact": threadsSuite("pfaffianExact with entries up to 100", 384, (n) => {
    const A = integers(n, 100);
    return { pfaffianExact: ({ pfaffianExact }) => timed(() => pfaffianExact(A), String) };
  }),
  "threads-digits": threadsSuite("logPfaffian of weakly linked triangles to 1e-9", 600, (n) => {
    const A = pfaffian.Matrix.from(denseOf(triangles(2 * Math.ceil(n / 6), 1e-30, 1)));
    return { "logPfaffian with accuracy": logPfaffianOf(A, 1e-9) };
  }),
  "threads-board": threadsSuite("a sparse board with this side", 600, (side) => {
    const { S } = latticeProblem(side, 2, false);
    return {
      refactor({ factorSparse }) {
        const f = factorSparse(S);
        return timed(
          () => f.refactor(S),
          (g) => JSON.stringify(g.logPfaffian()),
        );
      },
      inverseOnPattern({ factorSparse }) {
        const f = factorSparse(S);
        return timed(
          () => f.inverseOnPattern(),
          (M) => M.edges().weights,
        );
      },
      "logPfaffian of a board": logPfaffianOf(S),
    };
  }),
  "threads-cube": threadsSuite("a sparse cube with this side", 36, (side) => ({
    "logPfaffian of a cube": logPfaffianOf(latticeProblem(side, 3, false).S),
  })),
  "threads-crowded": {
    summary:
      "logPfaffian on at least two threads against one, while other processes take one of its cores",
    defaultSizes: [2048],
    dtypes: ["float64"],
    measure(which, _, rules) {
      const threads = Math.max(2, rules.threads);
      const pair = pairOf(
        "logPfaffian",
        logPfaffianOf(skewProblem("float64", which.size).A),
        which,
      );
      // Each ends by itself if this process is killed.
      const spin = `for (;;) process.kill(${process.pid}, 0);`;
      const others = Array.from({ length: Math.max(1, availableParallelism() - threads + 1) }, () =>
        spawn(process.execPath, ["-e", spin], { stdio: "ignore" }),
      );
      try {
        return race(pair, { ...rules, threads });
      } finally {
        for (const other of others) other.kill();
      }
    },
  },
};
