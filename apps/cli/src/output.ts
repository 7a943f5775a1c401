import { randomUUID } from "node:crypto";
import { constants, rmSync, type Stats, writeFileSync } from "node:fs";
import { access, open, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import {
  LtltError,
  type MatrixInput,
  WRITE_FORMATS,
  type WriteFormat,
  writeMatrix,
} from "@ltlt/io";
import { at, printable } from "./errors";
import { progress } from "./progress";

/** The flags of every command that writes a matrix. */
export interface OutputFlags {
  readonly output?: string;
  readonly format?: WriteFormat;
}

type Chunks = Iterable<string | Uint8Array>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Resolves once the system has the text, so that a slow reader holds the work back. */
export function print(chunk: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) progress.hide();
  // A failed write ends the process, in the stream's error handler.
  return new Promise((resolve) => process.stdout.write(chunk, (error) => error || resolve()));
}

export async function printAll(chunks: Chunks): Promise<void> {
  for (const chunk of chunks) await print(chunk);
}

export function formatOf({ output, format }: OutputFlags): WriteFormat {
  if (format !== undefined || output === undefined) return format ?? "csv";
  const byExtension = WRITE_FORMATS.find((name) => extname(output).toLowerCase() === `.${name}`);
  if (byExtension !== undefined) return byExtension;
  const choices = WRITE_FORMATS.join(", ");
  throw new LtltError(
    "BAD_OPTION",
    `${output}: end the name in one of ${choices}, or pass --format`,
  );
}

/** Finds out before the work, not after it, that its result could not be saved. */
export async function checkOutput(path: string, inputs: readonly string[]): Promise<void> {
  await at(path, async () => {
    const existing = await statIfPresent(path);
    if (existing?.isDirectory()) throw new LtltError("BAD_FILE", "is a folder, not a file");
    await access(existing === undefined ? dirname(path) : path, constants.W_OK);
    if (!existing?.isFile()) return;
    for (const input of inputs) {
      const other = await statIfPresent(input);
      if (other?.dev !== existing.dev || other.ino !== existing.ino) continue;
      throw new LtltError("BAD_OPTION", "the output would replace an input; choose another name");
    }
  });
}

/** Checks the flags now, and gives the function that saves or prints the result. */
export async function matrixOutput(
  flags: OutputFlags,
  inputs: readonly string[],
): Promise<(A: MatrixInput) => Promise<void>> {
  const save = await outputOf(flags, inputs);
  return (A) => save(writeMatrix(A, formatOf(flags)));
}

/** The same for a result that is already in its format. */
export async function outputOf(
  flags: OutputFlags,
  inputs: readonly string[],
): Promise<(chunks: Chunks) => Promise<void>> {
  const { output } = flags;
  const format = formatOf(flags);
  if (output === undefined && format === "npy" && process.stdout.isTTY) {
    throw new LtltError("BAD_OPTION", "npy is binary; pass --output, or redirect it to a file");
  }
  if (output === undefined) return printAll;
  await checkOutput(output, inputs);
  return (chunks) => writeWhole(new Map([[output, chunks]]));
}

/** Writes each file under a temporary name, and renames them once all are complete. */
export async function writeWhole(files: ReadonlyMap<string, Chunks>): Promise<void> {
  const drafts = new Map<string, string>();
  const removeDrafts = (): void => {
    for (const draft of drafts.keys()) rmSync(draft, { force: true });
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    removeDrafts();
    // Only now may a second signal end the process.
    process.off(signal, onSignal);
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    for (const [path, chunks] of files) {
      await at(path, async () => {
        const existing = await statIfPresent(path);
        // A device or a named pipe must be written to, not replaced.
        if (existing !== undefined && !existing.isFile()) return writeFile(path, chunks);
        const target = existing === undefined ? path : await realpath(path);
        const draft = join(dirname(target), `.ltlt-${randomUUID()}.tmp`);
        drafts.set(draft, target);
        await writeDurably(draft, withProgress(path, chunks), existing?.mode);
      });
    }
    for (const [draft, target] of drafts) await at(target, () => rename(draft, target));
  } finally {
    removeDrafts();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

async function writeDurably(path: string, chunks: Chunks, mode: number | undefined): Promise<void> {
  // Created at once, so that it cannot appear after a signal has removed the drafts.
  writeFileSync(path, "", { flag: "wx", mode });
  const handle = await open(path, constants.O_WRONLY);
  try {
    await writeFile(handle, chunks);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

function* withProgress(path: string, chunks: Chunks): Chunks {
  let written = 0;
  for (const chunk of chunks) {
    written += chunk.length;
    progress.update(`${printable(path)}: ${Math.round(written / 2 ** 20)} MiB written`);
    yield chunk;
  }
}

function statIfPresent(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}
