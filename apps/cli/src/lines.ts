// What the commands share that take many files, and give a line for each result.
import { LtltError } from "@ltlt/io";
import { STANDARD_INPUT } from "./input";
import { checkOutput, print, writeWhole } from "./output";
import { parseShard, type Shard, WHOLE } from "./shard";

export interface LineFlags {
  readonly json?: boolean;
  readonly shard?: string;
  readonly output?: string;
}

const SHARD_PLACEHOLDER = "{shard}";

export function shardOf(files: readonly string[], flags: LineFlags): Shard {
  const shard = flags.shard === undefined ? WHOLE : parseShard(flags.shard, process.env);
  if (flags.shard === "auto" && files.includes(STANDARD_INPUT)) {
    throw new LtltError(
      "BAD_OPTION",
      "--shard auto needs files: only one rank gets standard input",
    );
  }
  if (shard.count > 1 && flags.output?.includes(SHARD_PLACEHOLDER) === false) {
    throw new LtltError(
      "BAD_OPTION",
      `put ${SHARD_PLACEHOLDER} in the --output name, or the shards replace each other's file`,
    );
  }
  return shard;
}

export function wantsJson({ json, output }: LineFlags): boolean {
  return json || /\.jsonl?$/i.test(output ?? "");
}

/** Prints each as it comes, or saves them all at the end. */
export async function emitLines(
  lines: AsyncIterable<string>,
  files: readonly string[],
  flags: LineFlags,
  shard: Shard,
): Promise<void> {
  if (flags.output === undefined) {
    for await (const line of lines) await print(line);
    return;
  }
  const output = flags.output.replaceAll(SHARD_PLACEHOLDER, String(shard.index));
  await checkOutput(output, files);
  const blocks = [""];
  for await (const line of lines) {
    if (blocks[blocks.length - 1].length > 2 ** 16) blocks.push("");
    blocks[blocks.length - 1] += line;
  }
  // With nothing but failures, an earlier result stays.
  if (blocks[0] === "" && process.exitCode) return;
  await writeWhole(new Map([[output, blocks]]));
}
