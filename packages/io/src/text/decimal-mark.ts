import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import { badFile } from "../errors";
import type { Delimiter } from "./cells";
import { plainNumber, splitNumber } from "./number";

type Mark = "." | ",";

const THOUSANDS: Readonly<Record<Mark, RegExp>> = {
  ",": /^[^\d.,]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/,
  ".": /^[^\d.,]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/,
};
const PAIR = /^\([^ij]*\)$/i;
const ADVICE = 'name the decimal mark with the option decimal (--decimal), "." or ","';

/** Whether a cell is a number under either decimal mark. */
export function looksNumeric(cell: string): boolean {
  return (
    plainNumber(cell) !== undefined ||
    splitNumber(cell) !== undefined ||
    splitNumber(withDecimalPoints(cell)) !== undefined ||
    THOUSANDS[","].test(cell) ||
    THOUSANDS["."].test(cell)
  );
}

function withDecimalPoints(cell: string): string {
  return cell.replace(/,(?=\d)/g, ".");
}

/**
 * Rewrites cells to use a decimal point. A mark that is unusual for the delimiter may be grouping
 * thousands (1,234), so some cell of the file must prove that it is not.
 */
export class DecimalMark {
  private readonly usual: Mark;
  private seen: Mark | undefined;
  private isProven = false;
  private doubt: { cell: string; line: number } | undefined;

  constructor(
    delimiter: Delimiter,
    private readonly given: Mark | undefined,
  ) {
    this.usual = delimiter === ";" ? "," : ".";
  }

  /** Whether `normalize` would neither change nor learn from a line without decimal commas. */
  passes(line: string): boolean {
    const isPoint = (this.given ?? this.seen) === "." && (this.usual === "." || this.isProven);
    return isPoint || !line.includes(".");
  }

  normalize(cell: string, line: number): string {
    if (cell[0] === "(" && PAIR.test(cell)) return cell;
    const hasComma = cell.includes(",");
    if (!hasComma && !cell.includes(".")) return cell;
    if (this.given !== undefined) return this.withGivenMark(cell);

    const mark = hasComma ? "," : ".";
    this.seen ??= mark;
    if (mark !== this.seen || (hasComma && cell.includes("."))) {
      if (!looksNumeric(cell)) return cell;
      throw new LtltError("BAD_FILE", `at ${show(cell)}, numbers use both "." and ","; ${ADVICE}`);
    }
    if (mark !== this.usual && !this.isProven) {
      if (THOUSANDS[mark].test(cell)) this.doubt ??= { cell, line };
      else this.isProven = true;
    }
    if (THOUSANDS[mark].test(cell) && cell.indexOf(mark) !== cell.lastIndexOf(mark)) {
      throw new LtltError("BAD_FILE", `${show(cell)} seems to group thousands; ${ADVICE}`);
    }
    return hasComma ? withDecimalPoints(cell) : cell;
  }

  /** Call after the last cell. */
  checkCertain(): void {
    if (this.isProven || this.doubt === undefined) return;
    const { cell, line } = this.doubt;
    throw badFile(`line ${line}`, `${show(cell)} may have decimals or thousands; ${ADVICE}`);
  }

  private withGivenMark(cell: string): string {
    const grouping = this.given === "." ? "," : ".";
    if (!cell.includes(grouping)) return withDecimalPoints(cell);
    if (THOUSANDS[grouping].test(cell)) return withDecimalPoints(cell.replaceAll(grouping, ""));
    throw new LtltError("BAD_FILE", `expected the decimal mark "${this.given}", got ${show(cell)}`);
  }
}
