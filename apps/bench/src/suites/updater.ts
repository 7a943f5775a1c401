import { ltlt } from "@ltlt/factor";
import type { Matrix } from "@ltlt/kernels";
import { logPfaffian, PfaffianUpdater } from "@ltlt/pfaffian";
import { bind } from "../peers/fortran";
import type { OpenBlas } from "../peers/openblas";
import { checkLogarithm, logProduct } from "../problems/checks";
import { type SkewProblem, skewProblem } from "../problems/skew";
import { Walk } from "../problems/walk";
import { type Contender, contender, race } from "../race";
import type { Suite } from "./suite";

/** Enough that flushes, drift checks and refactorings all enter each sample's mean. */
const ACCEPTED_MOVES = 4096;
/** Every textbook move costs the same; and nothing checks its drift, so its walk is short. */
const TEXTBOOK_MOVES = 64;
const REJECTED_MOVES = 32;
/** Every move is accepted, so the walk passes through ill-conditioned matrices. */
const TOLERANCE = 1e-6;
const [ACCEPTED, TEXTBOOK] = ["accepted move", "dgemv + 2 dger"];

export const updaterSuite: Suite = {
  summary: "PfaffianUpdater's row moves against dgemv and two dger, per move",
  defaultSizes: [256, 1024],
  dtypes: ["float64"],
  measure({ size: n }, { openblas }, rules) {
    const [problem, walk] = [skewProblem("float64", n), new Walk(n, ACCEPTED_MOVES)];
    const entries = [accepted(problem.A, walk), rejected(problem.A, walk)];
    if (openblas) entries.push(textbook(openblas, problem, walk));
    return race(entries, rules);
  },
};

function accepted(A: Matrix, walk: Walk): Contender {
  const expected = logPfaffian(walk.after(walk.length, A));
  let walker: PfaffianUpdater<Matrix>;
  return contender({
    name: ACCEPTED,
    baseline: TEXTBOOK,
    library: "ltlt",
    n: A.rows,
    items: walk.length,
    prepare() {
      walker = new PfaffianUpdater(A);
    },
    run() {
      for (let move = 0; move < walk.length; move++) {
        walker.propose(walk.load(move), walk.row);
        walker.accept();
      }
      return walker.logPfaffian();
    },
    check: (got) => checkLogarithm(got, expected, TOLERANCE),
  });
}

/** A move is accepted between runs, off the clock, so that the mean is over all queue lengths. */
function rejected(start: Matrix, walk: Walk): Contender {
  const [A, walker, n] = [start.copy(), new PfaffianUpdater(start), start.rows];
  const rows = Array.from({ length: REJECTED_MOVES }, () => new Float64Array(n));
  const [indices, ratios] = [new Int32Array(rows.length), new Float64Array(rows.length)];
  let moves = 0;
  return {
    name: "rejected move",
    baseline: ACCEPTED,
    library: "ltlt",
    n,
    items: rows.length,
    minRunsPerSample: 64,
    prepare() {
      const move = moves++ % walk.length;
      walk.apply(move, A);
      walker.propose(walk.load(move), walk.row);
      walker.accept();
      // The Pfaffian is linear in a row, so halving one must give the ratio ½.
      rows.forEach((row, k) => {
        indices[k] = ((moves * rows.length + k) * 37) % n;
        for (let j = 0; j < n; j++) row[j] = A.data[indices[k] * n + j] / 2;
      });
    },
    run() {
      for (let k = 0; k < rows.length; k++) {
        ratios[k] = walker.propose(indices[k], rows[k]) as number;
        walker.reject();
      }
    },
    check() {
      for (const ratio of ratios) checkLogarithm(logProduct([ratio]), logProduct([0.5]), TOLERANCE);
    },
  };
}

/** With m = M[:, i] and v = M·a + eᵢ, the ratio is ρ = aᵀm, and M −= (v·mᵀ − m·vᵀ)/ρ. */
function textbook({ library }: OpenBlas, { A, pfaffian }: SkewProblem, walk: Walk): Contender {
  const n = A.rows;
  const moves = Math.min(TEXTBOOK_MOVES, Math.ceil(n / 8));
  const expected = logPfaffian(walk.after(moves, A));
  const columnMajorInverse = ltlt(A).inverse().transpose().copy().data;
  const [M, m, v, alpha] = [n * n, n, n, 1].map((length) => new Float64Array(length));
  const [one, zero, ratios] = [Float64Array.of(1), Float64Array.of(0), new Float64Array(moves)];
  const multiply = bind(library, "dgemv", "N", n, n, one, M, n, walk.row, 1, zero, v, 1);
  const addVM = bind(library, "dger", n, n, alpha, v, 1, m, 1, M, n);
  const addMV = bind(library, "dger", n, n, alpha, m, 1, v, 1, M, n);
  return {
    name: TEXTBOOK,
    baseline: TEXTBOOK,
    library: "OpenBLAS",
    n,
    items: moves,
    prepare: () => M.set(columnMajorInverse),
    run() {
      for (let move = 0; move < moves; move++) {
        const i = walk.load(move);
        m.set(M.subarray(i * n, (i + 1) * n));
        multiply();
        ratios[move] = -v[i];
        v[i] += 1;
        alpha[0] = -1 / ratios[move];
        addVM();
        alpha[0] = 1 / ratios[move];
        addMV();
      }
    },
    check() {
      const { sign, logAbs } = logProduct([pfaffian.sign, ...ratios]);
      checkLogarithm({ sign, logAbs: logAbs + pfaffian.logAbs }, expected, TOLERANCE);
    },
  };
}
