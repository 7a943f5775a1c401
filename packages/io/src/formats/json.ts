import { LtltError } from "@ltlt/matrix";
import { type Content, failureOf, type Parsing, type Step } from "../content";
import { badFile, located } from "../errors";
import { checkDense, type ReadOptions } from "../options";
import { WAIT, type Waiting } from "../stream/byte-reader";
import type { TextReader } from "../stream/text-reader";
import { LineRows } from "../text/line-rows";
import { continuesNumber, isImaginary } from "../text/number";
import { type Dialect, END, Tokens } from "../text/tokens";
import { ValueList } from "../values";
import { describesLayout, flatMatrix } from "./json-flat";

const DEEPEST = 64;
const FLAT_KEYS = new Set(["data", "shape", "stride", "strides"]);
const PARTS = new Set(["re", "im", "real", "imag"]);
const PUNCTUATION = new Set([END, "[", "]", "{", "}", ",", ":", ";"]);

/** What may stand between documents, without its spaces: the end of a call, an assignment, the start of a call. */
const BETWEEN =
  /^(?:(?:,(?:dtype|device|requires_grad|grad_fn)=[^,()]+)*\))?;*(?:[a-z_]\w*=)?(?:(?:np\.|numpy\.|torch\.)?(?:array|tensor|matrix)\()?$/i;
const LONGEST_BETWEEN = 500;

/** A list with no matrix in it. An object may hold such lists for any purpose. */
interface FlatList {
  readonly length: number;
  /** Why it is not a list of numbers. */
  readonly error?: unknown;
}

/** Where a value stands in the document. */
interface Scope {
  readonly name?: string;
  readonly depth: number;
  readonly isInArray?: boolean;
}

/** JSON, JSON Lines, and the bracketed forms that Python, NumPy, PyTorch, Julia, MATLAB and Mathematica print. */
export function* parseJson(
  text: TextReader,
  options: ReadOptions,
  dialect: Dialect = "json",
): Parsing {
  yield* new JsonParser(new Tokens(text, dialect), options).documents();
}

class JsonParser {
  constructor(
    private readonly tokens: Tokens,
    private readonly options: ReadOptions,
  ) {}

  *documents(): Parsing {
    for (let next = yield* this.opening(); next.token !== END; ) {
      // Code may go on with ".T" or the like, so its matrices wait until that has been seen.
      const waiting: Step[] = [];
      for (const step of this.document(next.token)) {
        if (step === WAIT || !next.isCode) yield step;
        else waiting.push(step);
      }
      next = yield* this.opening();
      yield* waiting;
    }
  }

  /** Reads up to the next document's first token. */
  private *opening(): Waiting<{ token: string; isCode: boolean }> {
    let between = "";
    let token = yield* this.tokens.next();
    for (; token !== END && token !== "[" && token !== "{"; token = yield* this.tokens.next()) {
      between += token.replaceAll(" ", "");
      if (between.length > LONGEST_BETWEEN) break;
    }
    if (between.length <= LONGEST_BETWEEN && BETWEEN.test(between))
      return { token, isCode: /[=(]$/.test(between) };
    throw this.tokens.unexpected('"[", "{" or the end', between);
  }

  private *document(opening: string): Parsing {
    if (opening === "{") {
      yield* this.object({ depth: 0 });
      return;
    }
    const values = new ValueList(this.options);
    const lines = new LineRows();
    const list = yield* this.array({ depth: 0 }, values, lines);
    if (list?.error) throw list.error;
    if (list) yield this.matrix(undefined, values, ...lines.shapeOf(values));
  }

  /** Yields the matrices in an array. If it is a flat list, adds its numbers to `values` instead. */
  private *array(scope: Scope, values: ValueList, lines?: LineRows): Parsing<FlatList | undefined> {
    const { tokens } = this;
    const inner = { ...this.deeper(scope, scope.name), isInArray: true };
    const [start, entries] = [values.length, new ValueList(this.options)];
    let [length, rows, columns, others] = [0, 0, 0, 0];
    let [isSeparated, hasSemicolons] = [true, false];
    let error: unknown;
    // An entry is held back until the next token, which may be the rest of it.
    let held: string | undefined;
    let heldLine = 0;
    let isAllComplex = true;
    // A bad array among the values of an object leaves the others to be read.
    let damage: unknown;
    const spoil = (problem: unknown): void => {
      if (scope.name === undefined) throw problem;
      damage ??= problem;
    };
    const addRow = (row: FlatList, list: ValueList): void => {
      if (row.error) spoil(row.error);
      if (rows > 0 && row.length !== columns) {
        const problem = `row ${rows} has ${row.length} entries, but row 0 has ${columns}`;
        spoil(new LtltError("SHAPE", `line ${tokens.line}: ${problem}`, { row: rows }));
      }
      columns = row.length;
      checkDense(this.options, ++rows, columns, list.dtype);
      if (rows === 2) list.reserve(columns * columns);
    };

    for (;;) {
      const token = tokens.ready() ?? (yield* tokens.next());
      if (held !== undefined) {
        if (continuesNumber(held, token, isAllComplex) && !PUNCTUATION.has(token)) {
          held += token;
          continue;
        }
        isAllComplex &&= isImaginary(held);
        error ??= this.tryToAdd(values, held, heldLine);
        held = undefined;
      }
      if (token === "]") break;
      if (token === "[") {
        const row = yield* this.array(inner, entries);
        if (row) addRow(row, entries);
        else others++;
      } else if (token === ";" && length > 0 && start === 0) {
        addRow({ length, error }, values);
        [length, hasSemicolons] = [0, true];
      } else if (token === "{" || !PUNCTUATION.has(token)) {
        const entry = token === "{" ? yield* this.object(inner) : token;
        if (entry === undefined) others++;
        else {
          length++;
          lines?.add(tokens.line, isSeparated);
          if (length % 1024 === 0)
            this.checkLength(length, scope.isInArray || hasSemicolons, lines);
          heldLine = tokens.line;
          if (typeof entry === "string") held = entry;
          else error ??= this.tryToAdd(values, entry, tokens.line);
        }
      } else if (token !== "," || isSeparated) throw tokens.unexpected('a value or "]"', token);
      isSeparated = token === "," || token === ";";
    }

    if (hasSemicolons && length > 0) addRow({ length, error }, values);
    if (rows === 0 && others === 0) return { length, error };
    if (rows > 0) {
      if (others > 0 || (hasSemicolons ? entries.length : length) > 0) {
        spoil(badFile(`line ${tokens.line}`, "the array mixes rows with other values"));
      }
      yield damage
        ? failureOf(scope.name, damage)
        : this.matrix(scope.name, hasSemicolons ? values : entries, rows, columns);
    }
    return length > 0 && rows === 0
      ? { length, error: tokens.unexpected("a number", "{") }
      : undefined;
  }

  /** Yields the matrices in an object. If it is `{ re, im }`, returns the two parts. */
  private *object(scope: Scope): Parsing<[string, string] | undefined> {
    const { tokens } = this;
    const scalars = new Map<string, string>();
    const lists = new Map<string, FlatList & { values: ValueList }>();
    let token = yield* tokens.next();
    while (token !== "}") {
      if (PUNCTUATION.has(token)) throw tokens.unexpected('a key or "}"', token);
      const key = unquote(token);
      token = yield* tokens.next();
      if (token !== ":") throw tokens.unexpected('":"', token);
      token = yield* tokens.next();
      if (token === "{") yield* this.object(this.deeper(scope, key));
      else if (token === "[") {
        const values = new ValueList(this.options);
        const list = yield* this.array(this.deeper(scope, key), values);
        if (list && FLAT_KEYS.has(key)) lists.set(key, { ...list, values });
      } else if (PUNCTUATION.has(token)) throw tokens.unexpected("a value", token);
      else if (PARTS.has(key) || describesLayout(key, unquote(token)))
        scalars.set(key, unquote(token));
      token = yield* tokens.next();
      if (token === ",") token = yield* tokens.next();
      else if (token !== "}") throw tokens.unexpected('"," or "}"', token);
    }

    const [data, shape] = [lists.get("data"), lists.get("shape")];
    if (data && shape) {
      const strides = lists.get("stride") ?? lists.get("strides");
      const error = data.error ?? shape.error ?? strides?.error;
      if (error) throw error;
      try {
        const flat = flatMatrix(
          [data.values, shape.values, strides?.values],
          scalars,
          this.options,
        );
        yield { ...flat, name: scope.name };
      } catch (error) {
        throw located(`line ${tokens.line}`, error);
      }
    }
    const re = scalars.get("re") ?? scalars.get("real");
    const im = scalars.get("im") ?? scalars.get("imag");
    return re === undefined || im === undefined ? undefined : [re, im];
  }

  /** As in a table, a row too long for the largest square is refused at once. */
  private checkLength(length: number, isRow: boolean, lines: LineRows | undefined): void {
    const shape = isRow ? ([length, length] as const) : lines?.leastShape();
    if (shape) checkDense(this.options, shape[0], shape[1], "float64");
  }

  private matrix(
    name: string | undefined,
    list: ValueList,
    rows: number,
    columns: number,
  ): Content {
    checkDense(this.options, rows, columns, list.dtype);
    return { name, shape: [rows, columns], arrangement: "row-major", values: list.finish() };
  }

  /** Returns the error, which matters only if the list turns out to be part of a matrix. */
  private tryToAdd(values: ValueList, entry: string | [string, string], line: number): unknown {
    try {
      if (typeof entry === "string") values.push(unquote(entry));
      else values.pushComplex(...entry);
      return undefined;
    } catch (error) {
      if (error instanceof LtltError && error.code !== "BAD_FILE") throw error;
      return located(`line ${line}`, error);
    }
  }

  private deeper({ depth }: Scope, name: string | undefined): Scope {
    if (depth < DEEPEST) return { name, depth: depth + 1 };
    throw badFile(`line ${this.tokens.line}`, `values are nested over ${DEEPEST} deep`);
  }
}

function unquote(token: string): string {
  if (token[0] !== '"') return token;
  try {
    return (JSON.parse(token) as string).trim();
  } catch {
    return token;
  }
}
