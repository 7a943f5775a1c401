// The project's speed and memory targets. `--report` runs the jobs that they name.
import type { Job } from "./plan";
import { MODELS, SINGULAR_KINDS } from "./problems/physics";
import type { Verdict } from "./report";
import { BESIDE } from "./suites/dense";
import { FILLINGS } from "./suites/walkers";

/** Finds a result of the target's job by its name. A missing figure is NaN. */
type Figure = (name: string, field?: "ratio" | "median" | "gflops" | "on 8 cores") => number;

interface Target extends Pick<Verdict, "target" | "bound" | "limit"> {
  readonly job: Job;
  readonly value: (figure: Figure) => number;
}

function job(suite: string, size: number, changes: Partial<Job> = {}): Job {
  return { suite, size, dtype: "float64", backend: "native", threads: 1, ...changes };
}

function target(
  what: string,
  job: Job,
  bound: Verdict["bound"],
  limit: number,
  value: Target["value"] | string,
): Target {
  const { size, dtype, backend, threads } = job;
  const details = [
    `n = ${size}`,
    dtype !== "float64" && dtype,
    backend === "wasm" && "WebAssembly",
    threads > 1 && `${threads} threads`,
  ];
  return {
    target: [what, ...details.filter(Boolean)].join(", "),
    job,
    bound,
    limit,
    value: typeof value === "string" ? (figure) => figure(value) : value,
  };
}

function versusCholesky(name: string, n: number, limit: number, changes?: Partial<Job>): Target {
  return target(`${name} ÷ ?potrf`, job("pfaffian", n, changes), "at most", limit, name);
}

function versusPfapack(name: string, routine: string, n: number, limit: number): Target {
  const ratio: Target["value"] = (figure) => figure(name, "median") / figure(routine, "median");
  return target(`${name} ÷ ${routine}`, job("pfaffian", n), "at most", limit, ratio);
}

/** "No cliff" is read as no more than this between neighbours. */
const CLIFF = 1.15;

function cliffs(n: number): Target[] {
  const where = job("cliffs", n);
  return ["logPfaffian", "ltlt"].flatMap((name) => [
    target(`${name}: slower layout ÷ faster`, where, "at most", CLIFF, (figure) => {
      const ratio = figure(`${name}, column-major`);
      return Math.max(ratio, 1 / ratio);
    }),
    target(`${name}: mean rate at n ± ${BESIDE} ÷ rate at n`, where, "at most", CLIFF, (figure) => {
      const rate = (variant: string): number => figure(`${name}, ${variant}`, "gflops");
      return (rate(`n − ${BESIDE}`) + rate(`n + ${BESIDE}`)) / 2 / rate("row-major");
    }),
  ]);
}

function physics(n: number): Target[] {
  const names = [...Object.keys(MODELS), ...SINGULAR_KINDS.map((kind) => `singular: ${kind}`)];
  return names.map((name) =>
    target(
      `${name} ÷ random`,
      job("physics", n),
      "at most",
      name === "dilute gas" ? 100 : 30,
      name,
    ),
  );
}

function speedUp(name: string, suite: string, n: number, limit: number): Target {
  const where = job(`threads-${suite}`, n, { threads: 2 });
  return target(`speed-up of ${name}`, where, "at least", limit, (figure) => 1 / figure(name));
}

const [updater, memory, digits] = [job("updater", 1024), job("memory", 8192), job("digits", 600)];

export const TARGETS: readonly Target[] = [
  ...[256, 1024].map((n) => versusCholesky("logPfaffian", n, 1.4)),
  ...[2048, 4096].map((n) => versusCholesky("logPfaffian", n, 1.1)),
  ...[256, 512, 1024, 2048, 4096].map((n) => versusCholesky("ltlt", n, n > 256 ? 1.2 : 1.5)),
  ...Object.entries({ 16: 3, 32: 2, 64: 1, 128: 0.5 }).map(([n, limit]) =>
    versusPfapack("ltlt", "dsktrf", Number(n), limit),
  ),
  versusPfapack("logPfaffian", "dskpfa", 32, 1.1),
  ...[64, 128, 256, 1024].flatMap((n) => [
    target("solve ÷ dgetrs", job("solve", n), "at most", 1.5, "solve"),
    target("ltlt + inverse ÷ dgetrf + dgetri", job("inverse", n), "at most", 0.8, "ltlt + inverse"),
    target(
      "Householder Pfaffian ÷ dskpfa's",
      job("reflections", n),
      "at most",
      1,
      "logPfaffian, householder",
    ),
  ]),
  target(
    "pfaffianGradient ÷ logPfaffianGradient",
    job("gradient", 1024),
    "at most",
    1.5,
    "pfaffianGradient",
  ),
  target("householder ÷ dsytrd + dorgtr", job("householder", 1024), "at most", 1, "householder"),
  versusCholesky("logPfaffian", 2048, 3.2, { backend: "wasm", skipsPfapack: true }),
  ...[2048, 4096].map((n) =>
    versusCholesky("logPfaffian", n, 1, { threads: 2, skipsPfapack: true }),
  ),
  versusCholesky("logPfaffian", 2048, 1.25, { dtype: "complex128" }),
  versusCholesky("logPfaffian", 2048, 1.25, { dtype: "float32" }),
  ...[1024, 2048].flatMap(cliffs),
  ...[256, 512, 1024, 2048].flatMap(physics),
  ...[8, 32].flatMap((n) =>
    SINGULAR_KINDS.map((kind) =>
      target(`batch with ${kind} ÷ random batch`, job("singular", n), "at most", 30, kind),
    ),
  ),
  target("accuracy of triangles ÷ plain call", digits, "at most", 200, "accuracy"),
  target(
    "accuracy of triangles ÷ Arb's LU",
    digits,
    "at most",
    0.5,
    (figure) => figure("accuracy") / figure("arb_mat_approx_lu, 256 bits"),
  ),
  ...[job("aztec-digits", 100), job("glass-digits", 128)].flatMap((where) => [
    target(`accuracy, ${where.suite} ÷ plain call`, where, "at most", 100, "accuracy"),
    target(
      `inverse on the pattern, ${where.suite} ÷ its Pfaffian`,
      where,
      "at most",
      4,
      "factorSparse + inverseOnPattern",
    ),
  ]),
  target(
    "accuracy, aztec-digits ÷ plain call",
    job("aztec-digits", 200),
    "at most",
    200,
    "accuracy",
  ),
  target("inverseOn of a board ÷ factorSparse", job("block", 512), "at most", 2, "inverseOn"),
  target(
    "gemm's rate ÷ dgemm's",
    job("gemm", 2048),
    "at least",
    0.9,
    (figure) => 1 / figure("gemm"),
  ),
  target(
    "ltlt + inverse ÷ dgetrf + dgetri",
    job("inverse", 2048),
    "at most",
    0.8,
    "ltlt + inverse",
  ),
  ...[4, 8, 16, 32, 64].map((n) =>
    target(
      "pfaffianBatch ÷ dskpfa",
      job("batch", n),
      "at most",
      n > 32 ? 1 : n > 16 ? 0.7 : 0.5,
      "pfaffianBatch",
    ),
  ),
  target(
    "dgemv + 2 dger ÷ accepted move",
    updater,
    "at least",
    3,
    (figure) => 1 / figure("accepted move"),
  ),
  target("rejected move ÷ accepted move", updater, "below", 0.05, "rejected move"),
  ...[32, 64, 256, 1024].flatMap((n) => [
    ...["accepted two rows", "accepted append or remove"].map((name) =>
      target(`${name} ÷ accepted row`, job("walkers", n), "at most", 4, name),
    ),
    target(
      "LatticeWalker's step ÷ PfaffianUpdater's",
      job("walkers", n),
      "at most",
      n <= 64 ? 0.5 : 1,
      "step, LatticeWalker",
    ),
    ...(n < 256
      ? []
      : [
          target(
            "two-particle ratio ÷ accepted row",
            job("walkers", n),
            "at most",
            0.05,
            "two-particle ratio",
          ),
        ]),
  ]),
  ...Object.keys(FILLINGS).map((name) =>
    target(
      `LatticeWalker's accepted move ÷ PfaffianUpdater's, ${name}`,
      job("density", 2048),
      "at most",
      2,
      name,
    ),
  ),
  ...["random", "ordered Ising", "critical Ising", "paramagnetic Ising"].map((name) =>
    target(`logLeadingPfaffians ÷ logPfaffian, ${name}`, job("leading", 1000), "at most", 3, name),
  ),
  ...[512, 2048].map((n) =>
    target(
      "samplePointProcess ÷ logPfaffian",
      job("sampling", n),
      "at most",
      2,
      "samplePointProcess",
    ),
  ),
  target(
    "lowestModes on a square of side n ÷ SciPy",
    job("modes", 316),
    "at most",
    0.33,
    "lowestModes",
  ),
  ...[256, 512].map((n) =>
    target("pfaffianExact ÷ FLINT's determinant", job("exact", n), "at most", 0.5, "pfaffianExact"),
  ),
  target(
    "Pfaffian modulo 998244353 ÷ logPfaffian",
    job("modular", 500),
    "at most",
    30,
    "pfaffianExact, modulus",
  ),
  target("canonicalForm ÷ dgees", job("canonical", 1024), "at most", 0.33, "canonicalForm"),
  target("band time at 10 n ÷ time at n", job("band", 16_000), "at most", 12, "order 10 n"),
  ...[512, 1024].flatMap((side) =>
    ["natural", "renumbered"].map((numbering) =>
      target(
        `board of side n, ${numbering} ÷ CHOLMOD`,
        job("sparse", side),
        "at most",
        side === 512 ? 0.3 : 1,
        `logPfaffian, ${numbering}`,
      ),
    ),
  ),
  target(
    "GB for a board of side n",
    job("sparse-memory", 1024),
    "below",
    1,
    (figure) => figure("whole process", "median") / 1e9,
  ),
  ...[256, 512].map((side) =>
    target(
      "tiling of a board of side n ÷ its Pfaffian",
      job("tiling", side),
      "at most",
      20,
      "sample",
    ),
  ),
  target(
    "ln Z on n random points ÷ its Pfaffian",
    job("ferromagnet", 100_000),
    "at most",
    3,
    "logPartition",
  ),
  ...Object.entries({
    "the Aztec diamond": job("aztec", 200),
    "a ±J glass at β = 5": job("glass", 128),
  }).map(([what, where]) =>
    target(`seconds for a sample of ${what}`, where, "at most", 300, (figure) =>
      figure("sample", "median"),
    ),
  ),
  ...[2048, 4096].flatMap((n) =>
    ["logPfaffian", "ltlt"].map((name) => speedUp(name, "dense", n, 1.7)),
  ),
  speedUp("logPfaffianGradient", "gradient", 2048, 1.7),
  speedUp("pfaffianExact", "exact", 384, 1.6),
  speedUp("logPfaffian with accuracy", "digits", 600, 1.6),
  speedUp("canonicalForm", "canonical", 1536, 1.5),
  speedUp("refactor", "board", 600, 1.5),
  speedUp("inverseOnPattern", "board", 600, 1.5),
  speedUp("logPfaffian of a board", "board", 600, 1.25),
  speedUp("logPfaffian of a cube", "cube", 36, 1.5),
  target(
    "modelled speed-up of logPfaffian on 8 cores",
    job("threads-dense", 4096, { threads: 2 }),
    "at least",
    5,
    (figure) => figure("logPfaffian", "on 8 cores"),
  ),
  target(
    "logPfaffian beside a busy process ÷ on one thread",
    job("threads-crowded", 2048, { threads: 2 }),
    "at most",
    1.2,
    "logPfaffian",
  ),
  target("matrices of memory beyond the input", memory, "at most", 1.1, "logPfaffian"),
  target("matrices of memory with overwrite", memory, "at most", 0.1, "logPfaffian, overwrite"),
  ...[16, 128].map((n) =>
    target(
      "MiB of growth over 100,000 calls",
      job("growth", n),
      "at most",
      4,
      (figure) => figure("growth", "median") / 2 ** 20,
    ),
  ),
];

/** Reported beside the targets, with no limit of their own. */
const OTHER_JOBS: readonly Job[] = [
  ...[4, 8].map((n) => job("pfaffian", n)),
  ...[16, 64, 256].map((n) => job("pfaffian", n, { dtype: "complex128" })),
  ...[256, 512, 1024].map((n) => job("pfaffian", n, { backend: "wasm", skipsPfapack: true })),
  job("cliffs", 256),
  job("startup", 4),
  job("algorithms", 1024),
  job("sandwich", 1024),
  job("lattice", 40_000),
  job("sparse", 512, { threads: 2 }),
  job("sparse", 512, { backend: "wasm" }),
  ...[32, 256].map((n) => job("walkers", n, { backend: "wasm" })),
  job("cube", 32),
  job("cube", 32, { threads: 2 }),
  job("threads-dense", 2048, { threads: 2, backend: "wasm" }),
  job("threads-board", 300, { threads: 2, backend: "wasm" }),
];

export function reportJobs(): Job[] {
  const all = [...TARGETS.map(({ job }) => job), ...OTHER_JOBS];
  return [...new Map(all.map((job) => [JSON.stringify(job), job])).values()];
}
