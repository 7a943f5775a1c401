// Standard input as a series of .npy arrays and JSON lines from a program that waits for each answer.
// Each is cut out before it is parsed, so that a bad one spoils no other.
import type { ReadOptions } from "@ltlt/io";
import {
  ByteReader,
  failureOf,
  malformed,
  NPY_MAGIC,
  type NpyHeader,
  type Parsing,
  parseAnyFormat,
  parseNpyArray,
  productOf,
  readNpyHeader,
  WAIT,
  type Waiting,
} from "@ltlt/io/internal";
import { Brackets, MAGIC_BYTE, NEWLINE } from "./brackets";

/** An array or a bracket; or a line of words, and then what can only be JSON. */
const START = /^\x93NUMPY|^\s*[[{][^\0]|^\s*[\w .,'"#-]+\s+(?<=\n)(?:\[\[|\{")/;
const LONGEST_START = 256;
const NEW_REQUEST = /^(?:\[\[|\{"|\x93)/;

const latin1 = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes.subarray(0, LONGEST_START));

/** Input of any other format is read as a file is. */
export function* parseRequests(input: ByteReader, options: ReadOptions): Parsing {
  if (!(yield* startsWithRequest(input))) return yield* parseAnyFormat(input, options);
  const lines = new JsonLines(input);
  while (yield* lines.skipToRequest()) {
    if (yield* input.startsWith(NPY_MAGIC)) yield* parseArray(input, options);
    else {
      const text = lines.next();
      yield* answered(parseAnyFormat(text, options));
      yield* text.skipToEnd();
    }
  }
}

function* startsWithRequest(input: ByteReader): Waiting<boolean> {
  for (let least = 1; least <= LONGEST_START; ) {
    const head = yield* input.peek(least);
    if (START.test(latin1(head))) return true;
    if (head.length < least) break;
    least = head.length + 1;
  }
  return false;
}

/** At least one matrix or failure, so that the writer never waits in vain. */
function* answered(steps: Parsing): Parsing {
  try {
    let isAnswered = false;
    for (const step of steps) {
      isAnswered ||= step !== WAIT;
      yield step;
    }
    if (!isAnswered) throw malformed("this input holds no matrix");
  } catch (error) {
    yield failureOf(undefined, error);
  }
}

function* parseArray(input: ByteReader, options: ReadOptions): Parsing {
  let end = Number.POSITIVE_INFINITY;
  function* steps(): Parsing {
    const header = yield* readNpyHeader(input);
    end = input.offset + sizeOf(header);
    const data = new ByteReader(input.slice(end - input.offset, "the array"));
    yield* parseNpyArray(data, header, options);
  }
  yield* answered(steps());
  // What is left of a bad array ends where its header says, or else at the next array.
  while (input.offset < end && !(yield* input.isAtEnd()) && !(yield* input.startsWith(NPY_MAGIC))) {
    const next = (yield* input.peek(1)).indexOf(MAGIC_BYTE, 1);
    yield* input.readSome(Math.min(end - input.offset, next < 0 ? Infinity : next));
  }
}

/** In bytes; infinite for records and pickles, whose type code does not tell. */
function sizeOf({ code, shape }: NpyHeader): number {
  const [, kind, width] = /^([^O])(\d+)/.exec(code) ?? [];
  return width ? (kind === "U" ? 4 : 1) * Number(width) * productOf(shape) : Infinity;
}

/** Cuts text into requests: each ends with the line on which its brackets close. */
class JsonLines {
  /** Whether a request has fitted on one line. */
  private isByLines = false;

  constructor(private readonly input: ByteReader) {}

  /** Passes over white space and comments. False at the end. */
  *skipToRequest(): Waiting<boolean> {
    for (let isComment = false; ; this.input.advance(1)) {
      const character = latin1((yield* this.input.peek(1)).subarray(0, 1));
      isComment = character !== "\n" && (isComment || /[#%/`]/.test(character));
      if (character === "" || (!isComment && character.trim() !== "")) return character !== "";
    }
  }

  next(): ByteReader {
    const [lines, { input }, brackets] = [this, this, new Brackets()];
    let [isFirstLine, isAtLineEnd] = [true, false];
    return new ByteReader(function* () {
      if (isAtLineEnd) {
        const isClosed = brackets.depth <= 0;
        lines.isByLines ||= isFirstLine && isClosed;
        if (isClosed || (isFirstLine && (yield* lines.isCutShort(brackets)))) return undefined;
        isFirstLine = false;
      }
      if ((yield* input.isAtEnd()) || (yield* input.startsWith(NPY_MAGIC))) return undefined;
      const ready = yield* input.peek(1);
      const length = brackets.scan(ready);
      isAtLineEnd = ready[length - 1] === NEWLINE;
      return yield* input.readSome(length);
    });
  }

  /**
   * A first line with open brackets may be a broken request, or the start of a longer one. It is broken if
   * a line of JSON is to be expected, and the writer has sent nothing more or a new request.
   */
  private *isCutShort({ hasValue, mayGoOn }: Brackets): Waiting<boolean> {
    if (!hasValue || (mayGoOn && !this.isByLines)) return false;
    const ready = yield* this.input.peek(0);
    return ready.length === 0 || NEW_REQUEST.test(latin1(ready));
  }
}
