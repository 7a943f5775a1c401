import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseMatrices, readMatrices } from "../src/index";
import { bytesOf, failure, npyHeader } from "./helpers";

test.each([
  ["a string", (text) => text],
  ["an ArrayBuffer", (text) => new TextEncoder().encode(text).buffer],
  ["a Blob", (text) => new Blob([text])],
  ["a web stream", (text) => new Blob([text]).stream()],
  ["a Node stream of text", (text) => Readable.from([...text])],
])("reads %s", async (_, source) => {
  const { value } = await readMatrices(source("1,2\n")).next();
  expect(value.toMatrix().toRows()).toEqual([[1, 2]]);
});

test("a stack's members come as they arrive, and stopping closes the source", async () => {
  let [sent, isClosed] = [0, false];
  async function* endless() {
    try {
      yield npyHeader("|u1", [1e12, 2, 2]);
      for (;;) yield new Uint8Array(4).fill(++sent);
    } finally {
      isClosed = true;
    }
  }
  for await (const stored of readMatrices(endless())) {
    expect([sent, stored.toMatrix().get(1, 1)]).toEqual([stored.index + 1, stored.index + 1]);
    if (stored.index === 5) break;
  }
  expect(isClosed).toBe(true);
});

test("a gzip file with a wrong checksum yields nothing", async () => {
  const bytes = gzipSync("[[1]]");
  bytes[bytes.length - 5] ^= 1;
  await expect(readMatrices(bytes).next()).rejects.toMatchObject({ code: "BAD_FILE" });
});

test.each([
  ["a dense header", "%%MatrixMarket matrix array real general\n99999999 99999999\n"],
  ["a sparse order", "%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 1\n"],
  ["a count of entries", "%%MatrixMarket matrix coordinate real general\n9 9 99999999999\n"],
  ["a .npy header", npyHeader("<f8", [1e6, 1e6])],
  ["a stack of nothing", npyHeader("<f8", [1e15, 0, 0])],
  ["a packed stack", gzipSync(npyHeader("<f8", [1e9, 4, 4]))],
  ["a first row", "0,".repeat(20_000)],
  ["a JSON shape", '{"shape": [1e6, 1e6], "data": []}'],
])("%s past the default limit is refused", (_, content) => {
  expect(failure(() => parseMatrices(content))).toMatch(/^TOO_LARGE/);
});

test.each([
  ["", " "],
  ["", "\n"],
  ["1,2\n", "# comment\n"],
  ["", "0,"],
  ["", "0\n"],
  ["[", " "],
  ['["', "a"],
  ["[[", "0,"],
  ["[", "[0],"],
  ["[", "0,"],
])(
  "an endless archive of %j and then %j is refused",
  async (start, filler) => {
    async function* endless() {
      yield gzipSync(start);
      for (const member = gzipSync(filler.repeat(2 ** 16)); ; ) yield member;
    }
    const reading = readMatrices(endless(), { maxOrder: 1000 });
    await expect(reading.next()).rejects.toMatchObject({ code: "TOO_LARGE" });
  },
  60_000,
);

test.each(["mtx", "npy", "csv", "json"])("the limits are exact for %s", (format) => {
  const bytes = bytesOf({ data: new Float64Array(18), shape: [3, 3], dtype: "complex128" }, format);
  const outcome = (options) => failure(() => parseMatrices(bytes, options));
  const maxOrder = { float64: 9, float32: 9, complex64: 9, complex128: 2 };
  expect(outcome({ maxOrder: 3, maxBytes: 144 })).toBe("no error");
  expect(outcome({ maxOrder })).toMatch(/^TOO_LARGE.*largest order, 2/);
  expect(outcome({ maxBytes: 143 })).toMatch(/^TOO_LARGE/);
});

test("text longer than the longest string is read", async () => {
  const [rows, padding] = [520, Buffer.alloc(2 ** 20, "x")];
  async function* chunks() {
    for (let row = 0; row < rows; row++) yield* [`${row},1\n#`, padding, "\n"];
  }
  const { value } = await readMatrices(chunks()).next();
  expect(value.toMatrix().toRows()).toEqual(Array.from({ length: rows }, (_, row) => [row, 1]));
}, 120_000);
