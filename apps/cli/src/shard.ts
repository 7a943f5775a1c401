import { readFileSync } from "node:fs";
import { LtltError } from "@ltlt/io";

/** One of `count` equal parts, numbered from 0. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** One file, and which of its matrices fall to this process. */
export interface Share {
  readonly file: string;
  readonly matrices: Shard;
}

type Environment = Readonly<Record<string, string | undefined>>;

export const WHOLE: Shard = { index: 0, count: 1 };

/** MPI comes first: under mpirun in a Slurm job, Slurm's variables count the daemons. */
const MPI_VARIABLES = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
] as const;

const SLURM_VARIABLES = [
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
  ["SLURM_PROCID", "SLURM_NTASKS"],
] as const;

export function parseShard(text: string, environment: Environment): Shard {
  if (text === "auto") return detectShard(environment);
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  return checked(
    Number(index),
    Number(count),
    `expected --shard to be auto, or i/n with i from 0 to n−1, got "${text}"`,
  );
}

/**
 * With at least as many files as shards, each shard gets whole files and opens no others. With
 * fewer, each file gets a group of shards, which take its matrices in turn.
 */
export function sharesOf(files: readonly string[], { index, count }: Shard): Share[] {
  if (files.length >= count) {
    return files.filter((_, at) => at % count === index).map((file) => ({ file, matrices: WHOLE }));
  }
  const at = index % files.length;
  const matrices = {
    index: Math.floor(index / files.length),
    count: Math.ceil((count - at) / files.length),
  };
  return [{ file: files[at], matrices }];
}

/** Each task of a job array may start several ranks, so the two numberings multiply. */
function detectShard(environment: Environment): Shard {
  const [task, rank] = [arrayTask(environment), processRank(environment)];
  if (task === undefined && rank === undefined) {
    throw new LtltError(
      "BAD_OPTION",
      "--shard auto found no mpirun, srun or Slurm job array; pass --shard i/n",
    );
  }
  const [outer, inner] = [task ?? WHOLE, rank ?? WHOLE];
  return { index: outer.index * inner.count + inner.index, count: outer.count * inner.count };
}

function processRank(environment: Environment): Shard | undefined {
  const isSet = (pair: readonly string[]): boolean => pair.every((name) => environment[name]);
  const spell = (list: readonly string[]): string =>
    list.map((name) => `${name}=${environment[name]}`).join(" and ");
  const mpi = MPI_VARIABLES.find(isSet);
  const names = mpi ?? (isBatchScript(environment) ? undefined : SLURM_VARIABLES.find(isSet));
  if (names === undefined) return undefined;
  // A step larger than its job has come from the shell that submitted the job.
  if (!mpi && Number(environment.SLURM_STEP_NUM_TASKS) > Number(environment.SLURM_NTASKS)) {
    const sizes = spell(["SLURM_STEP_NUM_TASKS", "SLURM_NTASKS"]);
    throw new LtltError(
      "BAD_OPTION",
      `--shard auto cannot choose between ${sizes}; pass --shard i/n`,
    );
  }
  const [rank, size] = names.map((name) => Number(environment[name]));
  return checked(rank, size, `--shard auto cannot use ${spell(names)}`);
}

/**
 * A batch script is one process, though it sees SLURM_PROCID=0, the job's SLURM_NTASKS, and the step
 * variables of the shell that submitted it. Slurm runs it as a copy named slurm_script.
 */
function isBatchScript(environment: Environment): boolean {
  const { SLURM_JOB_ID: job, SLURM_STEP_ID: step, SLURM_TASK_PID: task } = environment;
  // Steps that srun did not start have negative numbers, which some versions print unsigned.
  if (step !== undefined && (Number(step) | 0) < 0) return true;
  if (job !== undefined && step === undefined && !environment.SLURM_STEP_NUM_TASKS) return true;
  try {
    return readFileSync(`/proc/${Number(task)}/cmdline`, "utf8").includes("/slurm_script\0");
  } catch {
    return false;
  }
}

function arrayTask(environment: Environment): Shard | undefined {
  if (!environment.SLURM_ARRAY_TASK_ID) return undefined;
  const read = (name: string, fallback = Number.NaN): number =>
    Number(environment[`SLURM_ARRAY_TASK_${name}`] ?? fallback);
  const [first, step, count] = [read("MIN", 0), read("STEP", 1), read("COUNT")];
  const last = first + step * (count - 1);
  const index = read("MAX", last) === last ? (read("ID") - first) / step : Number.NaN;
  return checked(
    index,
    count,
    `--shard auto needs an evenly numbered job array; use --array=0-${count - 1}, or pass --shard i/n`,
  );
}

function checked(index: number, count: number, problem: string): Shard {
  const isValid =
    Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 0 && index < count;
  if (isValid) return { index, count };
  throw new LtltError("BAD_OPTION", problem);
}
