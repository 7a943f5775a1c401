import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parseMatrices } from "../src/index";
import { bytesOf, failure, findPython, readInChunks } from "./helpers";
import { checkMutations } from "./mutations";

const python = findPython();

describe.skipIf(!python && process.env.LTLT_REQUIRE_TOOLS !== "1")("NumPy and SciPy", () => {
  let folder = "";
  let expected = {};
  const run = (...args) => execFileSync(python, args, { cwd: folder, maxBuffer: 2 ** 26 });
  const read = (name) => readFileSync(join(folder, name));

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "ltlt-io-"));
    expected = JSON.parse(run(fileURLToPath(new URL("write-with-numpy.py", import.meta.url))));
  }, 60_000);
  afterAll(() => rmSync(folder, { recursive: true }));

  test("every file reads as the array that was saved", async () => {
    const partsOf = (stored) => {
      const rows = stored.toMatrix().copy("complex128").toRows();
      return ["re", "im"].map((part) => rows.map((row) => row.map((entry) => entry[part])));
    };
    expect(Object.keys(expected).length).toBeGreaterThan(200);
    for (const [name, matrices] of Object.entries(expected)) {
      const text = JSON.stringify(matrices);
      expect(JSON.stringify(parseMatrices(read(name)).map(partsOf)), name).toBe(text);
      expect(JSON.stringify((await readInChunks(read(name), 13)).map(partsOf)), name).toBe(text);
    }
  }, 60_000);

  test("members keep their names, and sparse ones stay sparse", () => {
    const names = parseMatrices(read("stored.npz")).map(({ name }) => name);
    expect(names).toEqual(["H", "samples", "samples", "samples"]);
    expect(parseMatrices(read("real-skew-csr.npz"))[0].isSparse).toBe(true);
  });

  test("MATLAB's variables are named as they are reached", () => {
    const names = parseMatrices(read("nested-True.mat")).map(({ name }) => name);
    expect(names).toEqual(["Problem.A", "H{1}", "H{3}"]);
    expect(parseMatrices(read("sparse-False.mat"))[1].isSparse).toBe(true);
    expect(parseMatrices(read("f4-False.mat"))[0].dtype).toBe("float32");
  });

  test("a mutated MAT-file gives full matrices or one of our errors", () => {
    checkMutations([
      read("small-False.mat"),
      read("small-True.mat"),
      read("nested-False.mat"),
      read("small-v4.mat"),
    ]);
  }, 60_000);

  test.each([
    ["skipped.npz", ["names", "ragged"]],
    ["workspace-True.mat", ["mask"]],
  ])("the arrays that %s holds in vain are named", (file, expected) => {
    const names = [];
    parseMatrices(read(file), { onWarning: (_, name) => names.push(name) });
    expect(names).toEqual(expected);
  });

  test("64-bit integers are not rounded", () => {
    const [stored] = parseMatrices(read("large-integers.npy"), { exact: true });
    expect(stored.toIntegers()).toEqual([[2n ** 63n - 1n, -(2n ** 53n) - 1n]]);
  });

  test("pickled parameters beside a matrix are skipped", () => {
    expect(parseMatrices(read("parameters.npz")).map(({ name }) => name)).toEqual(["H"]);
  });

  test.each([
    ["pickled.npy", /BAD_FILE.*pickled Python/],
    ["pickled.npz", /BAD_FILE.*pickled Python/],
    ["strings.npy", /BAD_FILE.*"U1"/],
    ["zeros.npz", /TOO_LARGE.*unpacking/],
  ])("%s is refused", (name, message) => {
    expect(failure(() => parseMatrices(read(name), { maxBytes: 2 ** 20 }))).toMatch(message);
  });

  test.each(["small.npz", "real-skew-csr.npz"])(
    "damage to %s never alters a value",
    (name) => {
      const bytes = read(name);
      const rowsIn = (content) =>
        parseMatrices(content).map((stored) => stored.toMatrix().toRows());
      const original = rowsIn(bytes);
      for (let at = 0; at < bytes.indexOf("PK\x01\x02"); at++) {
        const flipped = Buffer.from(bytes);
        flipped[at] ^= 1 << (at % 8);
        const outcome = failure(() => expect(rowsIn(flipped), `byte ${at}`).toEqual(original));
        expect(outcome).toMatch(/^(no error|BAD_FILE|TOO_LARGE)/);
        expect(failure(() => rowsIn(bytes.subarray(0, at)))).toMatch(/^BAD_FILE/);
      }
    },
    60_000,
  );

  test("they read what we write", () => {
    const A = [
      [{ re: 0.1, im: -1e-300 }, 2, 3],
      [4, { re: -5e22, im: 1 / 3 }, 6],
    ];
    for (const format of ["npy", "mtx", "csv"]) {
      writeFileSync(join(folder, `ours.${format}`), bytesOf(A, format));
    }
    const script = `
import numpy as np, scipy.io
A = np.array([[0.1 - 1e-300j, 2, 3], [4, -5e22 + 1j / 3, 6]])
read = np.load("ours.npy"), scipy.io.mmread("ours.mtx"), np.loadtxt("ours.csv", complex, delimiter=",")
print([bool(np.array_equal(A, B)) for B in read])`;
    expect(String(run("-c", script)).trim()).toBe("[True, True, True]");
  }, 60_000);
});
