import { LtltError, Matrix, type MatrixInput, type Scalar } from "@ltlt/matrix";
import { badOption, TRAITS } from "@ltlt/matrix/internal";
import { HOST_BYTE_ORDER } from "./arrays/elements";
import { NPY_MAGIC } from "./formats/npy";

/** The formats that can be written, by their file extensions. */
export const WRITE_FORMATS = ["mtx", "npy", "csv", "json"] as const;
export type WriteFormat = (typeof WRITE_FORMATS)[number];

/** A file's bytes, in chunks of about a row. Reading them back gives every value unrounded. */
export function writeMatrix(
  input: MatrixInput,
  format: WriteFormat,
): Iterable<Uint8Array<ArrayBuffer>> {
  if (!WRITE_FORMATS.includes(format)) {
    throw badOption("format", `one of ${WRITE_FORMATS.join(", ")}`, format);
  }
  const A = Matrix.from(input);
  if (format === "csv" && A.rows * A.columns === 0) {
    throw new LtltError("SHAPE", "CSV cannot hold an empty matrix; write mtx or npy");
  }
  const write = format === "npy" ? npy : () => encoded({ mtx, csv, json }[format](A));
  return { [Symbol.iterator]: () => write(A) };
}

function* npy(A: Matrix): Generator<Uint8Array<ArrayBuffer>> {
  const { parts, bytes } = TRAITS[A.dtype];
  const descr = `${HOST_BYTE_ORDER}${parts === 1 ? "f" : "c"}${bytes}`;
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${A.shape.join(", ")}), }`;
  // Version 1.0, padded so that the data starts at byte 128.
  const header = `${NPY_MAGIC}\x01\x00\x76\x00${fields.padEnd(0x75)}\n`;
  yield Uint8Array.from(header, (character) => character.charCodeAt(0));

  // Words are copied as integers, since a NaN may lose its payload as a number.
  const source = new Uint32Array(A.data.buffer, A.data.byteOffset, A.data.byteLength / 4);
  const words = bytes / 4;
  for (let i = 0; i < A.rows; i++) {
    const row = new Uint32Array(A.columns * words);
    for (let j = 0; j < A.columns; j++) {
      const from = (A.offset + i * A.stride[0] + j * A.stride[1]) * words;
      for (let word = 0; word < words; word++) row[j * words + word] = source[from + word];
    }
    yield new Uint8Array(row.buffer);
  }
}

function* mtx(A: Matrix): Generator<string> {
  const field = TRAITS[A.dtype].parts === 1 ? "real" : "complex";
  yield `%%MatrixMarket matrix array ${field} general\n${A.rows} ${A.columns}\n`;
  for (const column of rowsOf(A.transpose(), decimal, (re, im) => `${re} ${im}`)) {
    yield column.map((entry) => `${entry}\n`).join("");
  }
}

function* csv(A: Matrix): Generator<string> {
  const sum = (re: string, im: string): string => `${re}${im[0] === "-" ? "" : "+"}${im}j`;
  let isFirst = true;
  for (const row of rowsOf(A, decimal, sum)) {
    // As integers, a first row of 0…n−1 over a square would look like pandas' header.
    if (isFirst && A.rows === A.columns + 1 && row.every((cell, j) => cell === `${j}`))
      row[0] = "0.0";
    isFirst = false;
    yield `${row.join(",")}\n`;
  }
}

function* json(A: Matrix): Generator<string> {
  const real = (x: number): string => (Number.isFinite(x) ? decimal(x) : `"${x}"`);
  let separator = "";
  yield "[";
  for (const row of rowsOf(A, real, (re, im) => `{"re":${re},"im":${im}}`)) {
    yield `${separator}[${row.join(",")}]`;
    separator = ",\n ";
  }
  yield "]\n";
}

function* rowsOf(
  A: Matrix,
  real: (x: number) => string,
  complex: (re: string, im: string) => string,
): Generator<string[]> {
  const spell = (x: Scalar): string =>
    typeof x === "number" ? real(x) : complex(real(x.re), real(x.im));
  for (let i = 0; i < A.rows; i++)
    yield Array.from({ length: A.columns }, (_, j) => spell(A.get(i, j)));
}

/** The shortest text that reads back as the same double. */
function decimal(x: number): string {
  return Object.is(x, -0) ? "-0.0" : String(x);
}

function* encoded(pieces: Iterable<string>): Generator<Uint8Array<ArrayBuffer>> {
  const encoder = new TextEncoder();
  for (const piece of pieces) yield encoder.encode(piece);
}
