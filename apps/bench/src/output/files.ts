import {
  accessSync,
  constants,
  lstatSync,
  mkdirSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { Report } from "../report";

interface Destinations {
  readonly json?: string;
  readonly plots?: string;
}

/** Fails now, and not after minutes of measuring. */
export function prepareDestinations({ json, plots }: Destinations): void {
  if (json && statSync(json, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`--json expects a file, but ${json} is a folder`);
  }
  for (const folder of [json && dirname(json), plots]) {
    if (!folder) continue;
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  }
}

export async function writeFiles(report: Report, { json, plots }: Destinations): Promise<void> {
  if (json) writeWhole(json, `${JSON.stringify(report, withoutNoise, 2)}\n`);
  if (!plots) return;
  const { plotsOf } = await import("./plots");
  for (const [suite, svg] of plotsOf(report.results)) writeWhole(join(plots, `${suite}.svg`), svg);
}

function withoutNoise(_: string, value: unknown): unknown {
  const isFraction = typeof value === "number" && !Number.isInteger(value);
  return isFraction ? Number(value.toPrecision(5)) : value;
}

function writeWhole(path: string, text: string): void {
  // A rename would replace a device, such as /dev/stdout, instead of writing to it.
  const isSpecial = lstatSync(path, { throwIfNoEntry: false })?.isFile() === false;
  const draft = isSpecial ? path : `${path}.${process.pid}.tmp`;
  writeFileSync(draft, text);
  if (!isSpecial) renameSync(draft, path);
}
