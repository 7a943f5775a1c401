// `dimers` and `ising`: a result for each file, and for each β.
import { randomInt } from "node:crypto";
import { LtltError } from "@ltlt/io";
import { DimerModel, IsingModel } from "@ltlt/planar";
import { logarithmText } from "../decimal";
import { printable, report } from "../errors";
import { type EdgeList, edgeListIn } from "../graph";
import { type InputFlags, sizeLimits } from "../input";
import { emitLines, type LineFlags, shardOf, wantsJson } from "../lines";
import { progress } from "../progress";
import { seededRandom } from "../seeded";
import { type Share, sharesOf } from "../shard";

interface Flags extends InputFlags, LineFlags {
  readonly beta?: readonly number[];
  readonly count?: boolean;
  readonly probabilities?: boolean;
  readonly correlations?: boolean;
  readonly samples?: number;
  readonly seed?: number;
}

type Sample = Int32Array | Int8Array;

interface Solution {
  /** The JSON's fields. */
  readonly fields: { readonly logPartition: number; readonly [name: string]: unknown };
  /** What follows ln Z in plain text. */
  readonly text: string;
  sample(random: () => number): Sample;
}

type Solver = (list: EdgeList, flags: Flags, beta: number) => Solution;

/** With this many edges, a model's work is long enough to be announced. */
const LONG_EDGES = 2000;

const sixDecimals = (value: number): string => logarithmText(value, 5e-7);
const listed = (name: string, values?: readonly number[]): string =>
  values ? `\n${name}: ${values.map(sixDecimals).join(" ")}` : "";

const solveDimers: Solver = ({ graph, values }, flags) => {
  const model = new DimerModel(graph, values);
  const logPartition = model.logPartition();
  const count = flags.count ? String(model.count()) : undefined;
  const probabilities = flags.probabilities ? [...model.probabilities()] : undefined;
  return {
    fields: { logPartition, count, probabilities },
    text: `${count ? `  count = ${count}` : ""}  n = ${graph.vertexCount}${listed("probabilities", probabilities)}`,
    sample: (random) => model.sample(random),
  };
};

const solveIsing: Solver = ({ graph, values }, flags, beta) => {
  const model = new IsingModel(
    graph,
    values.map((J) => beta * J),
  );
  const bonds = model.bondCorrelations();
  const energy = bonds.reduce((sum, correlation, k) => sum - values[k] * correlation, 0);
  const correlations = flags.correlations ? [...bonds] : undefined;
  return {
    fields: { logPartition: model.logPartition(), energy, correlations },
    text: `  energy = ${Number(energy.toPrecision(7))}  n = ${graph.vertexCount}${listed("correlations", correlations)}`,
    sample: (random) => model.sample(random),
  };
};

export const dimersCommand = (files: string[], flags: Flags): Promise<void> =>
  run(solveDimers, files, flags);
export const isingCommand = (files: string[], flags: Flags): Promise<void> =>
  run(solveIsing, files, flags);

async function run(solve: Solver, files: string[], flags: Flags): Promise<void> {
  if (flags.seed !== undefined && flags.samples === undefined)
    throw new LtltError("BAD_OPTION", "--seed needs --samples");
  const shard = shardOf(files, flags);
  // A back end that cannot load is no fault of a file, and is reported once.
  sizeLimits();
  const seed = flags.samples && (flags.seed ?? randomInt(2 ** 32));
  const lines = resultLines(solve, sharesOf(files, shard), {
    ...flags,
    seed,
    json: wantsJson(flags),
  });
  await emitLines(lines, files, flags, shard);
}

async function* resultLines(
  solve: Solver,
  shares: readonly Share[],
  flags: Flags,
): AsyncGenerator<string> {
  let list: EdgeList | undefined;
  for (const [done, { file, matrices: part }] of shares.entries()) {
    const betas = (flags.beta ?? [undefined]).filter((_, at) => at % part.count === part.index);
    if (betas.length === 0) continue;
    try {
      list = await edgeListIn(file, flags, list);
    } catch (error) {
      // Every shard of the group meets this failure. The first reports it.
      if (part.index === 0) report(error);
      continue;
    }
    for (const [step, beta] of betas.entries()) {
      const place = beta === undefined ? file : `${file}, β = ${beta}`;
      const isLong = list.graph.edgeCount >= LONG_EDGES;
      const show = (work: string, share: number): void => {
        const [label, fraction] = [
          `${printable(place)}: ${work}…`,
          (done + (step + share) / betas.length) / shares.length,
        ];
        if (isLong) progress.announce(`${Math.floor(100 * fraction)}% ${label}`);
        else progress.update(label, fraction);
      };
      try {
        show("computing ln Z", 0);
        const solution = solve(list, flags, beta ?? 1);
        // The model is part of the key, so a sample depends on neither the shards nor the other files.
        const random = seededRandom(`${flags.seed} ${beta}`, list.from, list.to, list.values);
        const samples = Array.from({ length: flags.samples ?? 0 }, (_, k) => {
          show(`sample ${k + 1} of ${flags.samples}`, k / (flags.samples as number));
          return solution.sample(random);
        });
        const { vertexCount: n, edgeCount: edges } = list.graph;
        yield* flags.json
          ? asJson({ file, beta, n, edges, ...solution.fields, seed: flags.seed }, samples)
          : asText(place, solution, samples, flags);
      } catch (error) {
        // A weight that the model refuses is a fault of the file, and no wrong usage.
        const isRefused = error instanceof LtltError && error.code === "BAD_OPTION";
        report(isRefused ? new LtltError("BAD_FILE", error.message) : error, place);
      }
    }
  }
}

/** In pieces, since all the samples may not fit one string. */
function* asJson(record: object, samples: readonly Sample[]): Generator<string> {
  yield JSON.stringify(record).slice(0, -1) + (samples.length > 0 ? "" : "}\n");
  for (const [k, sample] of samples.entries())
    yield `${k > 0 ? "," : ',"samples":['}[${sample.join()}]${k + 1 < samples.length ? "" : "]}\n"}`;
}

function* asText(
  place: string,
  { fields, text }: Solution,
  samples: readonly Sample[],
  { seed }: Flags,
): Generator<string> {
  yield `${printable(place)}: ln Z = ${sixDecimals(fields.logPartition)}${text}\n`;
  if (samples.length > 0) yield `samples, with --seed ${seed}:\n`;
  for (const sample of samples) yield `${sample.join(" ")}\n`;
}
