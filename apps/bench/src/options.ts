import { Command, InvalidArgumentError, Option } from "commander";
import { BACKENDS, type Selection } from "./plan";
import { TYPES } from "./problems/numbers";
import { SUITES } from "./suites";

export interface Options extends Selection {
  readonly report?: boolean;
  readonly samples: number;
  readonly openblas?: string | false;
  readonly pfapack?: string;
  readonly json?: string;
  readonly plots?: string;
}

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError(`Expected a positive integer, got "${text}".`);
}

function evenOrder(text: string): number {
  if (positiveInteger(text) % 2 === 0) return Number(text);
  throw new InvalidArgumentError(`Expected an even order, got ${text}: its Pfaffian is always 0.`);
}

function oneOf(choices: readonly string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Expected one of ${choices.join(", ")}; got "${text}".`);
  };
}

function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => [...new Set(text.split(",").map(parse))];
}

export function parseOptions(args: readonly string[]): Options {
  const [suites, types] = [Object.keys(SUITES), Object.keys(TYPES)];
  const parseSuites = (text: string): string[] =>
    text === "all" ? suites : listOf(oneOf(suites))(text);
  const report = new Option("--report", "run every case that has a target, and judge it");
  const summaries = suites.map((name) => `  ${name.padEnd(15)}${SUITES[name].summary}`);
  return new Command("pnpm bench")
    .description("Times ltlt beside OpenBLAS and PFAPACK. Lists are separated by commas.")
    .option("--suites <list>", "the suites below, or all", parseSuites, ["pfaffian"])
    .option("--sizes <list>", "even orders (default: each suite's own)", listOf(evenOrder))
    .option("--types <list>", types.join(", "), listOf(oneOf(types)), ["float64"])
    .option("--backends <list>", BACKENDS.join(", "), listOf(oneOf(BACKENDS)))
    .option("--threads <list>", "for ltlt and OpenBLAS alike", listOf(positiveInteger), [1])
    .addOption(report.conflicts(["suites", "sizes", "types", "backends", "threads"]))
    .option("--samples <count>", "samples for each median", positiveInteger, 7)
    .option("--pfapack <path>", "a shared library with PFAPACK's Fortran routines")
    .option("--openblas <path>", "an OpenBLAS other than the system's")
    .option("--no-openblas", "time ltlt alone")
    .option("--json <file>", "write the results as JSON")
    .option("--plots <folder>", "write an SVG plot for each suite")
    .addHelpText("after", `\nSuites:\n${summaries.join("\n")}`)
    .parse(args, { from: "user" })
    .opts<Options>();
}
