import { LtltError, type Matrix } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Failure, Parsing } from "./content";
import { parseAnyFormat } from "./formats/detect";
import { checkReadOptions, type ReadOptions } from "./options";
import { type StoredMatrix, storedMatrix } from "./stored-matrix";
import { ByteReader, WAIT } from "./stream/byte-reader";

/** A file's whole content. A string is the text itself, never a path. */
type Whole = string | Uint8Array | ArrayBuffer;

/** A file's content: whole, a `Blob` or `File`, a web stream or a Node stream. */
export type ByteSource = Whole | Blob | ReadableStream<Uint8Array> | AsyncIterable<Whole>;

/** The one matrix in a file's content, dense. */
export function parseMatrix(content: Whole, options: ReadOptions = {}): Matrix {
  const matrices = parseMatrices(content, options);
  if (matrices.length === 1) return matrices[0].toMatrix();
  throw new LtltError("SHAPE", `expected one matrix, but the file holds ${matrices.length}`);
}

/** Every matrix in a file's content. */
export function parseMatrices(content: Whole, options: ReadOptions = {}): StoredMatrix[] {
  checkReadOptions(options);
  const matrices: StoredMatrix[] = [];
  for (const step of parse(parseAnyFormat, [toBytes(content), undefined], options)) {
    if (step !== WAIT) matrices.push(orThrow(step));
  }
  return matrices;
}

/** Every matrix of a stream, each as soon as it is complete. Stopping early closes the stream. */
export async function* readMatrices(
  source: ByteSource,
  options: ReadOptions = {},
): AsyncGenerator<StoredMatrix, void, void> {
  checkReadOptions(options);
  for await (const found of readWith(parseAnyFormat, source, options)) yield orThrow(found);
}

type Parser = (input: ByteReader, options: ReadOptions) => Parsing;

/** A matrix, or the failure that takes its place. */
export type Found = StoredMatrix | (Failure & { readonly index: number });

export function orThrow(found: Found): StoredMatrix {
  if ("error" in found) throw found.error;
  return found;
}

export async function* readWith(
  parser: Parser,
  source: ByteSource,
  options: ReadOptions,
): AsyncGenerator<Found, void, void> {
  const chunks = chunksOf(source);
  const queue: (Uint8Array | undefined)[] = [];
  try {
    for (const step of parse(parser, queue, options)) {
      if (step !== WAIT) yield step;
      else queue.push((await chunks.next()).value);
    }
  } finally {
    await chunks.return(undefined);
  }
}

/** `queue` holds the chunks that have arrived, and then `undefined` for the end. */
function* parse(
  parser: Parser,
  queue: (Uint8Array | undefined)[],
  options: ReadOptions,
): Generator<Found | typeof WAIT, void, void> {
  const input = new ByteReader(function* () {
    if (queue.length === 0) yield WAIT;
    return queue.shift();
  });
  let count = 0;
  for (const step of parser(input, options)) {
    if (step === WAIT) yield step;
    else if ("error" in step) yield { ...step, index: count++ };
    else yield storedMatrix(step, count++, options);
  }
  if (count === 0) throw input.error("the file holds no matrix");
}

async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array, undefined, void> {
  if (typeof source !== "object" || source === null) yield toBytes(source);
  else if ("getReader" in source) yield* chunksOfWebStream(source);
  else if (Symbol.asyncIterator in source) for await (const chunk of source) yield toBytes(chunk);
  else if ("stream" in source) yield* chunksOfWebStream(source.stream());
  else yield toBytes(source);
}

/** Not every browser can iterate over a stream. */
async function* chunksOfWebStream(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      yield toBytes(next.value);
    }
  } finally {
    await reader.cancel();
  }
}

function toBytes(content: Whole): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) {
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  }
  if (typeof content?.byteLength === "number") return new Uint8Array(content);
  throw new LtltError("BAD_FILE", `expected a file's text or bytes, got ${show(content)}`);
}
