import type { Waiting } from "./byte-reader";
import { LONGEST_STRETCH, stretchTooLong, type TextReader } from "./text-reader";

export interface Line {
  readonly text: string;
  /** From 1. */
  readonly number: number;
}

/** The lines of a text that hold something. */
export class LineReader {
  /** The number of the last line seen. */
  number = 0;
  lastIgnored: string | undefined;
  private ready: string[] = [];
  private next = 0;
  private unfinished = "";

  constructor(private readonly input: TextReader) {}

  /** The next line that is not blank and does not match `ignored`. */
  *read(ignored?: RegExp): Waiting<Line | undefined> {
    for (let skipped = 0; skipped <= LONGEST_STRETCH; ) {
      if (this.next === this.ready.length && !(yield* this.refill())) return undefined;
      const text = this.ready[this.next++];
      this.number++;
      if (text.trim() !== "") {
        if (!ignored?.test(text)) return { text, number: this.number };
        this.lastIgnored = text;
      }
      // A line costs time however short it is.
      skipped += Math.max(text.length, 16);
    }
    throw stretchTooLong(this.number, "a stretch without data");
  }

  private *refill(): Waiting<boolean> {
    this.next = 0;
    do {
      const piece = yield* this.input.read();
      if (piece === undefined && this.unfinished === "") {
        this.ready = [];
        return false;
      }
      const lines = (piece ?? "\n").split("\n");
      lines[0] = this.unfinished + lines[0];
      if (lines[0].length > LONGEST_STRETCH) throw stretchTooLong(this.number + 1, "the line");
      this.unfinished = lines.pop() as string;
      this.ready = lines;
    } while (this.ready.length === 0);
    return true;
  }
}
