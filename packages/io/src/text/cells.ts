import { continuesNumber, isImaginary } from "./number";

/** What separates the cells of a line. A space stands for any run of white space. */
export type Delimiter = ";" | "\t" | "," | "|" | " ";

const TRAILING_COMMENT = /\s(?:#(?![A-Z/0]+[!?]|N\/A)|!|\/\/)/;
/** The sign of a spaced complex number, as in 1 + 2i. */
const SPACED_SIGN = /(?<=[\d.]) ([+-]) (?=[\d.][^\s,;]*(?:im|i|j)\b)/g;

/** The sign of a Fortran field that is full, and so touches the field before it. */
const TOUCHING = /-(?=\d*\.\d+(?:[ed][+-]\d+)?(?:[ -]|$))(?<=\.\d+(?:[ed][+-]\d+)?-)/gi;
const TINY = /e-\d{3}|\.0{200}/i;

/** The trimmed, unquoted cells of a line, without any empty ones at its end. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  const comment = line.includes('"') ? -1 : line.search(TRAILING_COMMENT);
  let text = (comment < 0 ? line : line.slice(0, comment)).trimEnd();
  // MATLAB source ends each row with a semicolon.
  if (text.endsWith(";")) text = text.slice(0, -1);
  if (delimiter === " ")
    text = text
      .replace(/[ \t]+/g, " ")
      .replace(SPACED_SIGN, "$1")
      .replace(TOUCHING, " -")
      .trim();
  const cells = /["(]/.test(text) ? splitOutsideGroups(text, delimiter) : text.split(delimiter);
  const trimmed = cells.map((cell) => unquote(cell.trim()));
  while (trimmed.at(-1) === "") trimmed.pop();
  return delimiter === " " && text.endsWith("j") ? joinPadded(trimmed) : trimmed;
}

/** NumPy pads the real part of a complex entry with spaces. */
function joinPadded(words: string[]): string[] {
  const cells: string[] = [];
  for (const word of words) {
    if (cells.length > 0 && continuesNumber(cells[cells.length - 1], word, true))
      cells[cells.length - 1] += word;
    else cells.push(word);
  }
  return cells.every(isImaginary) ? cells : words;
}

/**
 * The numbers of a line that holds nothing but finite numbers as JSON spells them. The engine's
 * parser is faster than splitting, as it makes no string for each cell.
 */
export function plainNumbers(line: string, delimiter: Delimiter): number[] | undefined {
  if (delimiter !== "," && line.includes(",")) return undefined;
  const list =
    delimiter === "," ? line : line.trim().replaceAll(delimiter === " " ? / +/g : delimiter, ",");
  try {
    const numbers: number[] = JSON.parse(`[${list}]`);
    const mayUnderflow = numbers.includes(0) && TINY.test(line);
    return numbers.every(Number.isFinite) && !mayUnderflow ? numbers : undefined;
  } catch {
    return undefined;
  }
}

/** A delimiter between quotes or parentheses belongs to its cell. */
function splitOutsideGroups(text: string, delimiter: Delimiter): string[] {
  const cells: string[] = [];
  let [start, closer] = [0, ""];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (closer !== "") closer = character === closer ? "" : closer;
    else if (character === '"') closer = '"';
    else if (character === "(") closer = ")";
    else if (character === delimiter) {
      cells.push(text.slice(start, at));
      start = at + 1;
    }
  }
  cells.push(text.slice(start));
  return cells;
}

function unquote(cell: string): string {
  const isQuoted =
    cell.length > 1 && (cell[0] === '"' || cell[0] === "'") && cell.endsWith(cell[0]);
  return isQuoted ? cell.slice(1, -1).trim() : cell;
}
