import { NPY_MAGIC } from "@ltlt/io/internal";

export const MAGIC_BYTE = NPY_MAGIC.charCodeAt(0);
export const NEWLINE = 10;
const [SPACE, QUOTE, BACKSLASH, COMMA, SLASH] = Buffer.from(' "\\,/');
const setOf = (characters: string): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => +characters.includes(String.fromCharCode(byte)));
const [OPENS, CLOSES, COMMENTS, CONTINUES] = ["[{(", "]})", "#%", "[{(,:;"].map(setOf);

/** Counts the brackets outside strings and comments. */
export class Brackets {
  depth = 0;
  hasValue = false;
  private hasRowWithCommas = false;
  private last = 0;
  private inside: "code" | "string" | "escape" | "comment" = "code";

  /** Whether a program that prints a matrix over several lines would break it here. */
  get mayGoOn(): boolean {
    return !this.hasRowWithCommas || CONTINUES[this.last] === 1;
  }

  /** Takes in the bytes up to the end of a line or a possible array, and gives their number. */
  scan(bytes: Uint8Array): number {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === MAGIC_BYTE && at > 0) return at;
      if (byte === NEWLINE) {
        this.inside = "code";
        return at + 1;
      }
      if (this.inside === "code") this.takeCode(byte);
      else if (this.inside === "escape") this.inside = "string";
      else if (this.inside === "string" && byte === BACKSLASH) this.inside = "escape";
      else if (this.inside === "string" && byte === QUOTE) this.inside = "code";
    }
    return bytes.length;
  }

  private takeCode(byte: number): void {
    if (COMMENTS[byte] || (byte === SLASH && this.last === SLASH)) this.inside = "comment";
    else if (byte > SPACE) {
      if (byte === QUOTE) this.inside = "string";
      this.depth += OPENS[byte] - CLOSES[byte];
      this.hasValue ||= !OPENS[byte];
      this.hasRowWithCommas ||= byte === COMMA && this.depth > 1;
      this.last = byte;
    }
  }
}
