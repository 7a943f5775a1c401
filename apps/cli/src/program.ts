import { existsSync } from "node:fs";
import { ALGORITHMS } from "@ltlt/factor";
import { WRITE_FORMATS } from "@ltlt/io";
import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "../package.json";
import { factorCommand } from "./commands/factor";
import { infoCommand } from "./commands/info";
import { inverseCommand } from "./commands/inverse";
import { dimersCommand, isingCommand } from "./commands/models";
import { METHODS, pfaffianCommand } from "./commands/pfaffian";
import { solveCommand } from "./commands/solve";
import { setMemory } from "./input";

const FILE = "Matrix Market, .npy, .npz, .mat, HDF5, CSV, text or JSON; - is standard input";

const EDGES = "lines i j w, or i j for w = 1, counted from 0 if a 0 occurs and else from 1";
/** More would be a slip of the finger. */
const MOST_STEPS = 1e6;

const ENVIRONMENT = `
Environment:
  LTLT_BACKEND          native or wasm
  LTLT_INSTRUCTION_SET  avx512, avx2, neon, simd128 or relaxed-simd
  LTLT_THREADS          the number of threads

Exit code: 0 if all went well, 1 if an input or output failed, 2 for wrong usage.`;

export function program(): Command {
  const ltlt = new Command("ltlt")
    .description("Pfaffians, factors and inverses of skew-symmetric matrices")
    .version(version)
    .exitOverride()
    .hook("preAction", (_, command) => setMemory(command.opts().maxMemory))
    .showHelpAfterError("(add --help for usage and examples)")
    .addHelpText(
      "after",
      examples(
        "ltlt pfaffian matrix.mtx",
        "ltlt pfaffian samples/*.npy --json",
        "ltlt inverse matrix.csv --output inverse.npy",
        "ltlt help pfaffian",
      ),
    )
    .addHelpText("after", ENVIRONMENT);

  const pfaffian = ltlt
    .command("pfaffian")
    .description("print the Pfaffian of every matrix in the files")
    .argument("<files...>", FILE)
    .option("--json", "print a line of JSON for each matrix")
    .addOption(
      new Option("--exact", "compute in integers and fractions, without rounding").conflicts([
        "accuracy",
        "method",
        "tolerance",
      ]),
    )
    .option(
      "--accuracy <error>",
      "raise the precision until the relative error is below this",
      fraction,
    )
    .addOption(
      new Option("--modulus <prime>", "compute the exact Pfaffian of integers modulo this")
        .argParser(modulus)
        .implies({ exact: true })
        .conflicts(["accuracy", "method", "tolerance"]),
    )
    .addOption(new Option("--method <name>", "use this dense method").choices(METHODS))
    .addHelpText(
      "after",
      examples(
        "ltlt pfaffian matrix.mtx",
        "ltlt pfaffian lattice.mtx --exact",
        "ltlt pfaffian ill-conditioned.mtx --accuracy 1e-9",
        "ltlt pfaffian upper.csv --triangle upper",
        "echo '[[0, 3], [-3, 0]]' | ltlt pfaffian -",
        "ltlt pfaffian bonds.txt --edges --order 64",
        "mpirun -n 8 ltlt pfaffian stack.npy --json --shard auto -o 'pf-{shard}.jsonl'",
      ),
    )
    .action(pfaffianCommand);

  const factor = ltlt
    .command("factor")
    .description("factor P X Pᵀ = L T Lᵀ")
    .argument("<file>", FILE)
    .addOption(new Option("--algorithm <name>", "the algorithm").choices(ALGORITHMS))
    .option("--no-pivot", "do not pivot")
    .option("--block-size <columns>", "the width of a panel", positiveInteger)
    .addHelpText(
      "after",
      examples(
        "ltlt factor matrix.mtx --json",
        "ltlt factor matrix.mtx -o f.npy  # f.L.npy, f.T.npy and f.permutation.npy",
      ),
    )
    .action(factorCommand);

  const solve = ltlt
    .command("solve")
    .description("solve X Y = B for Y")
    .argument("<file>", FILE)
    .argument("<right-side>", "B: a vector, or a matrix with a column for each system")
    .option(
      "--accuracy <error>",
      "the error allowed, over a solution's largest entry (default: 1e-6)",
      fraction,
    )
    .addHelpText(
      "after",
      examples("ltlt solve matrix.mtx b.csv", "ltlt solve matrix.npy B.npy -o Y.npy"),
    )
    .action(solveCommand);

  const inverse = ltlt
    .command("inverse")
    .description("invert a matrix")
    .argument("<file>", FILE)
    .option(
      "--accuracy <error>",
      "the error allowed in each X[i][j]·X⁻¹[j][i] (default: 1e-6)",
      fraction,
    )
    .option("--on-pattern", "give only the places where the matrix has an entry")
    .addHelpText(
      "after",
      examples(
        "ltlt inverse matrix.mtx -o inverse.npy",
        "ltlt inverse lattice.mtx --on-pattern -o edges.mtx",
      ),
    )
    .action(inverseCommand);

  const dimers = ltlt
    .command("dimers")
    .description("sum and sample the perfect matchings of planar graphs, whose edges weigh w")
    .argument("<files...>", EDGES)
    .option("--count", "also count them exactly, with no weights")
    .option("--probabilities", "also give each edge's probability")
    .addHelpText(
      "after",
      examples(
        "ltlt dimers board.txt --count",
        "ltlt dimers board.txt --samples 10 --seed 1 --json",
      ),
    )
    .action(dimersCommand);

  const ising = ltlt
    .command("ising")
    .description("solve and sample Ising models on planar graphs, whose couplings are J = w")
    .argument("<files...>", EDGES)
    .requiredOption(
      "--beta <values>",
      "inverse temperatures, as 0.5,1,2 or as first:last:count",
      moreNumbers,
    )
    .option("--correlations", "also give each edge's correlation")
    .addHelpText(
      "after",
      examples(
        "ltlt ising bonds.txt --beta 0.1:2:20",
        "ltlt ising bonds.txt --beta 5 --samples 10 --seed 1 --json",
        "mpirun -n 8 ltlt ising disorder/*.txt --beta 1,2 --shard auto -o 'z-{shard}.jsonl'",
      ),
    )
    .action(isingCommand);

  ltlt
    .command("info")
    .description("show the back end, instruction set, threads and size limits")
    .option("--json", "print JSON")
    .addOption(memoryOption())
    .addHelpText("after", examples("ltlt info", "LTLT_BACKEND=wasm ltlt info --json"))
    .action(infoCommand);

  ltlt.configureOutput({
    outputError(text, write) {
      const word = /unknown command '(.*)'/.exec(text)?.[1];
      write(
        word && existsSync(word) ? `${text}For its Pfaffian, run: ltlt pfaffian ${word}\n` : text,
      );
    },
  });

  for (const command of [pfaffian, dimers, ising]) addLineOptions(command);
  for (const command of [dimers, ising]) addModelOptions(command);
  for (const command of [factor, solve, inverse]) addOutputOptions(command);
  for (const command of [pfaffian, factor, solve, inverse]) addInputOptions(command);
  return ltlt;
}

function addLineOptions(command: Command): void {
  command
    .option("--shard <i/n>", "do part i of n, from 0; auto takes both from MPI or Slurm")
    .option("-o, --output <file>", "save the lines at the end; {shard} stands for i");
}

function addModelOptions(command: Command): void {
  command
    .option("--json", "print a line of JSON for each result")
    .option("--samples <count>", "also draw this many exact, independent samples", positiveInteger)
    .option("--seed <integer>", "repeat the samples of this seed (default: a fresh one)", seed);
  addListOptions(command.optionsGroup("Input:"));
}

function addInputOptions(command: Command): void {
  command
    .optionsGroup("Input:")
    .addOption(new Option("--triangle <half>", "read this half alone").choices(["lower", "upper"]))
    .option(
      "--tolerance <ratio>",
      "the largest |X + Xᵀ| allowed, over the largest entry (default: 1e-10; 1e-4 for single precision)",
      nonNegative,
    )
    .option("--transpose", "the file was written by columns, as Fortran, MATLAB and Julia do")
    .option("--edges", "the file lists edges, i j w, counted from 0 if a 0 occurs and else from 1")
    .option("--member <name>", "read only the array, variable or JSON key of this name");
  addListOptions(command);
}

/** Those that apply to an edge list. */
function addListOptions(command: Command): void {
  command
    .option(
      "--order <n>",
      "an edge list's number of vertices, if the last have no edge",
      positiveInteger,
    )
    .addOption(new Option("--decimal <mark>", "a table's decimal mark").choices([".", ","]))
    .option("--header", "skip a table's first line, even if it holds numbers")
    .option("--no-header", "take no line of numbers for a header")
    .option("--row-labels", "skip a table's first column, even if it holds numbers")
    .addOption(memoryOption());
}

function memoryOption(): Option {
  const meaning = "the memory to count on, such as 16G (default: what is available)";
  return new Option("--max-memory <size>", meaning).argParser(byteCount);
}

function addOutputOptions(command: Command): void {
  command
    .option("-o, --output <file>", "save to this file instead of printing")
    .addOption(
      new Option("--format <name>", "default: the output's extension, or csv").choices(
        WRITE_FORMATS,
      ),
    )
    .addOption(new Option("--json", "short for --format json").implies({ format: "json" }));
}

function examples(...lines: string[]): string {
  return `\nExamples:\n  ${lines.join("\n  ")}`;
}

/** Adds a list of numbers and ranges to those of the flag's earlier uses. */
function moreNumbers(text: string, earlier: readonly number[] = []): number[] {
  const numbers = text.split(",").flatMap((item) => {
    const parts = item.split(":").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
    const [first, last, count] = parts;
    const isRange =
      parts.length === 3 && Number.isInteger(count) && count > 1 && count <= MOST_STEPS;
    if (!parts.every(Number.isFinite) || !(isRange || parts.length === 1))
      throw new InvalidArgumentError(
        "Expected numbers such as 0.5,1,2, or a range such as 0.1:2:20.",
      );
    // Rounding makes a step 0.3, and not 0.30000000000000004.
    const step = (k: number): number =>
      Number(((first * (count - 1 - k) + last * k) / (count - 1)).toPrecision(15));
    return isRange ? Array.from({ length: count }, (_, k) => step(k)) : parts;
  });
  return [...earlier, ...numbers];
}

function seed(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected an integer from 0, below 2^53.");
}

function nonNegative(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("Expected a number that is 0 or more.");
}

function modulus(text: string): bigint {
  if (/^\d+$/.test(text) && BigInt(text) >= 2n) return BigInt(text);
  throw new InvalidArgumentError("Expected an integer from 2 up.");
}

function fraction(text: string): number {
  if (Number(text) >= 1e-15 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError("Expected a number from 1e-15 up to, but without, 1.");
}

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a positive integer.");
}

function byteCount(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?([KMGT])(?:i?B)?$/i.exec(text) ?? [];
  if (Number(number) > 0) return Number(number) * 1024 ** " KMGT".indexOf(unit.toUpperCase());
  throw new InvalidArgumentError("Expected a size with its unit, such as 500M or 16G.");
}
