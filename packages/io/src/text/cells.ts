/** What separates the cells of a line. A space stands for any run of white space. */
export type Delimiter = ";" | "\t" | "," | "|" | " ";

const TRAILING_COMMENT = /\s(?:#(?![A-Z/0]+[!?]|N\/A)|!|\/\/)/;
/** The sign of a spaced complex number, as in 1 + 2i. */
const SPACED_SIGN = /(?<=[\d.]) ([+-]) (?=[\d.][^\s,;]*(?:im|i|j)\b)/g;

/** The trimmed, unquoted cells of a line, without any empty ones at its end. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  // Most lines are bare numbers, and one native split is much faster than the general scan.
  const isBare = !/[^\d.,eE+-]/.test(line);
  const cells = isBare ? line.split(delimiter) : splitGeneral(line, delimiter);
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function splitGeneral(line: string, delimiter: Delimiter): string[] {
  const comment = line.includes('"') ? -1 : line.search(TRAILING_COMMENT);
  let text = (comment < 0 ? line : line.slice(0, comment)).trimEnd();
  // MATLAB source ends each row with a semicolon.
  if (text.endsWith(";")) text = text.slice(0, -1);
  if (delimiter === " ")
    text = text
      .replace(/[ \t]+/g, " ")
      .replace(SPACED_SIGN, "$1")
      .trim();
  const cells = /["(]/.test(text) ? splitOutsideGroups(text, delimiter) : text.split(delimiter);
  return cells.map((cell) => unquote(cell.trim()));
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
