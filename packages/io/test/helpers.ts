import { spawnSync } from "node:child_process";
import { LtltError, parseMatrix, readMatrices, writeMatrix } from "../src/index";

export const rowsOf = (content, options) => parseMatrix(content, options).toRows();
export const bytesOf = (A, format) => Buffer.concat([...writeMatrix(A, format)]);

/** The code and message of the LtltError that `action` throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof LtltError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return "no error";
}

/** Reads in chunks of `size` that all share one buffer, as some sources' do. */
export async function readInChunks(bytes, size, options) {
  async function* chunks() {
    const buffer = new Uint8Array(size);
    for (let at = 0; at < bytes.length; at += size) {
      const part = bytes.subarray(at, at + size);
      buffer.set(part);
      yield buffer.subarray(0, part.length);
    }
  }
  const matrices = [];
  for await (const matrix of readMatrices(chunks(), options)) matrices.push(matrix);
  return matrices;
}

export function npyHeader(descr, shape) {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape},), }`;
  return Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(118)}`, "latin1");
}

export const findPython = () =>
  ["/usr/bin/python3", "python3"].find(
    (command) => spawnSync(command, ["-c", "import scipy"]).status === 0,
  );
