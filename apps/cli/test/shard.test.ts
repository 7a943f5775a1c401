import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseShard, sharesOf } from "../src/shard";
import { folder, lacks, ltlt, MAIN, pair, records, run, save } from "./helpers";

const upTo = (count) => Array.from({ length: count }, (_, k) => k);
const sortedValues = (text) =>
  records(text)
    .map(({ pfaffian }) => Number(pfaffian))
    .sort((a, b) => a - b);

test("any number of shards covers every matrix of any number of files once", () => {
  for (let count = 1; count <= 9; count++) {
    for (let fileCount = 1; fileCount <= 9; fileCount++) {
      const taken = upTo(count)
        .flatMap((index) => sharesOf(upTo(fileCount), { index, count }))
        .flatMap(({ file, matrices }) =>
          upTo(10)
            .filter((k) => k % matrices.count === matrices.index)
            .map((k) => 10 * file + k),
        );
      expect(taken.sort((a, b) => a - b)).toEqual(upTo(10 * fileCount));
    }
  }
});

test("shards that share a truncated file report it once", () => {
  const file = save("cut.json", JSON.stringify(upTo(5).map(pair)).slice(0, -5));
  const runs = upTo(3).map((index) => ltlt(["pfaffian", file, "--json", "--shard", `${index}/3`]));
  expect(sortedValues(runs.map(({ stdout }) => stdout).join(""))).toEqual(upTo(4));
  expect(runs.map(({ status }) => status)).toEqual([0, 1, 0]);
});

const array = (ID, MIN, MAX, STEP, COUNT) =>
  Object.fromEntries(
    Object.entries({ ID, MIN, MAX, STEP, COUNT }).map(([name, value]) => [
      `SLURM_ARRAY_TASK_${name}`,
      `${value}`,
    ]),
  );
const BATCH_SCRIPT = { SLURM_JOB_ID: "7", SLURM_PROCID: "0", SLURM_NTASKS: "4" };
const SRUN = { ...BATCH_SCRIPT, SLURM_STEP_ID: "0", SLURM_PROCID: "1", SLURM_STEP_NUM_TASKS: "2" };

test.each([
  ["MPICH", { PMI_RANK: "2", PMI_SIZE: "3" }, 2, 3],
  ["srun", SRUN, 1, 2],
  [
    "mpirun in a Slurm job",
    { ...SRUN, OMPI_COMM_WORLD_RANK: "5", OMPI_COMM_WORLD_SIZE: "8" },
    5,
    8,
  ],
  ["an array from 1", { ...BATCH_SCRIPT, ...array(10, 1, 10, 1, 10) }, 9, 10],
  ...["-5", "4294967291"].map((SLURM_STEP_ID) => [
    `a batch script as step ${SLURM_STEP_ID}`,
    { ...SRUN, SLURM_PROCID: "0", SLURM_STEP_ID, ...array(1, 0, 2, 1, 3) },
    1,
    3,
  ]),
  ["an array in steps", array(8, 0, 12, 4, 4), 2, 4],
  ["srun in an array", { ...SRUN, ...array(2, 0, 4, 1, 5) }, 5, 10],
])("auto under %s", (_, environment, index, count) => {
  expect(parseShard("auto", environment)).toEqual({ index, count });
});

test.each([
  ["no scheduler", {}],
  ["a batch script without srun", BATCH_SCRIPT],
  ["a step larger than its job", { ...SRUN, SLURM_STEP_NUM_TASKS: "8" }],
  ["an array with gaps", array(1, 1, 7, 1, 3)],
])("auto refuses %s", (_, environment) => {
  expect(() => parseShard("auto", environment)).toThrow(/--shard/);
});

test.runIf(process.platform === "linux")("a batch script ignores an inherited step", () => {
  const file = save("whole.json", [1, 2, 3].map(pair));
  const script = save("slurm_script", `SLURM_TASK_PID=$$ "$@"; exit`);
  const args = [
    `./${script}`,
    process.execPath,
    MAIN,
    "pfaffian",
    file,
    "--json",
    "--shard",
    "auto",
  ];
  const { stdout } = run("sh", args, { env: { ...SRUN, ...array(0, 0, 0, 1, 1) } });
  expect(stdout.trim().split("\n")).toHaveLength(3);
});

describe.skipIf(lacks("mpirun", "--version"))("under Open MPI", () => {
  const env = { OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" };
  const mpirun = (wrapper, args) =>
    run(
      "mpirun",
      [
        "--oversubscribe",
        "-n",
        "3",
        ...wrapper,
        process.execPath,
        MAIN,
        "pfaffian",
        "--json",
        "--shard",
        "auto",
        ...args,
      ],
      { env },
    );

  test("every file is done once", () => {
    const { status, stdout } = mpirun(
      [],
      upTo(11).map((k) => save(`${k}.json`, pair(k))),
    );
    expect([status, sortedValues(stdout)]).toEqual([0, upTo(11)]);
  });

  test("every member of a stack is done once, and a bad one stops no rank", () => {
    const file = save("stack.json", [[[1]], ...upTo(2000).map(pair)]);
    const { stderr } = mpirun(
      ["sh", "-c", '"$@" || true', "sh"],
      [file, "-o", "part-{shard}.jsonl"],
    );
    const parts = upTo(3).map((k) => readFileSync(join(folder, `part-${k}.jsonl`), "utf8"));
    expect(sortedValues(parts.join(""))).toEqual(upTo(2000));
    expect(stderr.match(/NOT_SKEW/g)).toHaveLength(1);
  });
});
