// The first lines of a table or an edge list, from which its layout is worked out.
import { LtltError } from "@ltlt/matrix";
import { checkDense, type ReadOptions } from "../options";
import type { Waiting } from "../stream/byte-reader";
import type { Line, LineReader } from "../stream/line-reader";

/** A comment (but not a spreadsheet's #N/A or #DIV/0!), a Markdown fence, or empty cells. */
export const IGNORED =
  /^\s*(?:#(?![A-Z/0]+[!?]|N\/A)|%(?!%?\s?[Mm]atrix[Mm]arket)|!|\/\/|```)|^[\s,;|"]*$/;

/** The layout is taken from this many lines, or from fewer if they are long. */
export const SAMPLE = { lines: 64, leastLines: 4, characters: 2 ** 17 };

/** The option `header` drops the first line, unless `isHeader` finds the comment before it to be meant. */
export function* readSample(
  lines: LineReader,
  ignored: RegExp,
  isHeader: (comment: string, sample: readonly Line[]) => boolean,
  options: ReadOptions,
): Waiting<Line[]> {
  const sample: Line[] = [];
  let characters = 0;
  let comment: string | undefined;
  while (sample.length < (characters < SAMPLE.characters ? SAMPLE.lines : SAMPLE.leastLines)) {
    const line = yield* lines.read(ignored);
    if (line === undefined) break;
    checkWidth(line, options);
    if (sample.push(line) === 1) comment = lines.lastIgnored;
    characters += line.text.length;
  }
  if (options.header && !(comment && isHeader(comment, sample))) sample.shift();
  return sample;
}

/** Refuses a line far too wide for the limits before time goes into finding its layout. */
function checkWidth({ text, number }: Line, options: ReadOptions): void {
  if (text.length < SAMPLE.characters) return;
  let runs = 0;
  for (const separator = /[\s,;|]+/g; separator.test(text); ) runs++;
  // No spelling of an entry takes more than five such runs: "1,5 + 2,5i;".
  const columns = Math.floor(runs / 5);
  try {
    checkDense(options, columns, columns, "float64");
  } catch {
    throw new LtltError("TOO_LARGE", `line ${number}: over ${columns} columns are past the limit`);
  }
}
