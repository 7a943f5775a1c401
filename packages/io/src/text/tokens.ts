import type { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import { badFile } from "../errors";
import type { Waiting } from "../stream/byte-reader";
import { LONGEST_STRETCH, stretchTooLong, type TextReader } from "../stream/text-reader";

/** The token after the last. */
export const END = "";

/** As Mathematica, C, MATLAB, Python and Fortran write one; or a Markdown fence. A block may be unfinished. */
const COMMENT =
  /\(\*[\s\S]*?(?:\*\)|$)|\/\*[\s\S]*?(?:\*\/|$)|%\{\s*\n[\s\S]*?(?:%\}|$)|(?:[#%!]|\/\/|```).*/y;
const UNFINISHED = /^(?:\(\*(?![\s\S]*\*\)$)|\/\*(?![\s\S]*\*\/$)|%\{\s*\n(?![\s\S]*%\}$))/;

/** A bracket or separator, a string, a group such as (1+2j), or a bare word. */
const TOKEN =
  /[[\]{},:;]|"[^"\\\n]*(?:\\.?[^"\\\n]*){0,1000}"?|\((?!\s*\[)[^()\n]*\)?|\(|[^\s[\]{},:;"(]+/y;

/** Mathematica's entries hold spaces and line breaks, and only commas part them. */
const MATHEMATICA_TOKEN = /[{},;]|[^\s{},;][^{},;]*/y;

export function afterComments(text: string): string {
  return text.replace(new RegExp(`^(?:(?:${COMMENT.source})\\s*)*`), "");
}

export type Dialect = "json" | "mathematica";

function fromMathematica(token: string): string {
  if (token === "{" || token === "}") return token === "{" ? "[" : "]";
  const plain = token
    .trim()
    .replace(/\s+/g, " ")
    .replace(/`[\d.`]*/g, "")
    .replaceAll("*^", "e");
  return plain === "I" ? "+I" : plain;
}

/** The tokens of JSON and its relatives, streamed, since a document may not fit in a string. */
export class Tokens {
  line = 1;
  private text = "";
  private at = 0;
  private hasEnded = false;
  private skipped = 0;

  constructor(
    private readonly input: TextReader,
    private readonly dialect: Dialect,
  ) {}

  /** The next token if it is in memory. Write `tokens.ready() ?? (yield* tokens.next())` in loops. */
  ready(): string | undefined {
    const { text } = this;
    const usual = this.dialect === "json" ? TOKEN : MATHEMATICA_TOKEN;
    for (; this.at < text.length; this.at++, this.skipped++) {
      const code = text.charCodeAt(this.at);
      if (code === 10) this.line++;
      if (code === 10 || code === 32) continue;
      COMMENT.lastIndex = this.at;
      const pattern = "#%!/`(".includes(text[this.at]) && COMMENT.test(text) ? COMMENT : usual;
      pattern.lastIndex = this.at;
      if (!pattern.test(text)) continue;
      const end = pattern.lastIndex;
      const token = text.slice(this.at, end);
      // The token may go on in the next piece.
      if (end === text.length && !this.hasEnded && token !== "]" && token !== "}") return undefined;
      if (pattern !== TOKEN) this.line += token.split("\n").length - 1;
      if (pattern === COMMENT && !UNFINISHED.test(token)) {
        this.skipped += token.length;
        this.at = end - 1;
        continue;
      }
      this.at = end;
      this.skipped = 0;
      return pattern === MATHEMATICA_TOKEN ? fromMathematica(token) : token;
    }
    return this.hasEnded ? END : undefined;
  }

  *next(): Waiting<string> {
    for (;;) {
      const token = this.ready();
      if (token !== undefined) return token;
      const unfinished = this.text.slice(this.at);
      if (this.skipped + unfinished.length > LONGEST_STRETCH) {
        throw stretchTooLong(this.line, "a value or a stretch without data");
      }
      // A long token is scanned again only when the text has doubled, which keeps the time linear.
      [this.text, this.at] = [unfinished, 0];
      do {
        const piece = yield* this.input.read();
        this.hasEnded = piece === undefined;
        this.text += piece ?? "";
      } while (
        !this.hasEnded &&
        unfinished.length > 1000 &&
        this.text.length < 2 * unfinished.length
      );
    }
  }

  unexpected(expected: string, token: string): LtltError {
    const found = token === END ? "but the file ends" : `got ${show(token)}`;
    return badFile(`line ${this.line}`, `expected ${expected}, ${found}`);
  }
}
