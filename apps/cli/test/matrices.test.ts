import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parseMatrices, parseMatrix } from "@ltlt/io";
import { expect, test } from "vitest";
import { folder, inRepository, ltlt, pair, save } from "./helpers";

const SMALL = inRepository("examples/small.csv");
const X = parseMatrix(readFileSync(SMALL)).toRows();
const load = (name) => parseMatrix(readFileSync(join(folder, name))).toRows();
const transpose = (A) => A[0].map((_, j) => A.map((row) => row[j]));
const times = (A, B) =>
  A.map((row) => B[0].map((_, j) => row.reduce((sum, a, k) => sum + a * B[k][j], 0)));
const closeTo = (A) => A.map((row) => row.map((entry) => expect.closeTo(entry, 12)));

test("factor: P X Pᵀ = L T Lᵀ, printed or saved", () => {
  const printed = JSON.parse(ltlt(["factor", SMALL, "--json"]).stdout);
  const { L, T } = printed;
  const [p] = printed.permutation;
  expect(times(times(L, T), transpose(L))).toEqual(closeTo(p.map((i) => p.map((j) => X[i][j]))));
  expect(p).not.toEqual([0, 1, 2, 3]);

  expect(ltlt(["factor", SMALL, "-o", "f.npy"])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(["L", "T", "permutation"].map((part) => load(`f.${part}.npy`))).toEqual([L, T, [p]]);
  const unpivoted = ltlt([
    "factor",
    SMALL,
    "--no-pivot",
    "--algorithm",
    "blocked-left",
    "--block-size",
    "2",
  ]);
  expect(unpivoted.stdout).toMatch(/# permutation\n0,1,2,3\n$/);
});

test("solve takes a column, a row or several columns", () => {
  const solve = (B) => parseMatrix(ltlt(["solve", SMALL, "-"], { input: B }).stdout).toRows();
  const b = [[1], [2], [3], [4]];
  expect(times(X, solve("1\n2\n3\n4"))).toEqual(closeTo(b));
  expect(times(X, solve("1 2 3 4"))).toEqual(closeTo(b));
  expect(times(X, solve(JSON.stringify(X)))).toEqual(closeTo(X));
});

test("solve takes a complex right side for a real matrix", () => {
  const { stdout } = ltlt(["solve", save("two.json", pair(2)), "-"], { input: "2j\n4" });
  const close = (re, im) => [{ re: expect.closeTo(re, 14), im: expect.closeTo(im, 14) }];
  expect(parseMatrix(stdout).toRows()).toEqual([close(-2, 0), close(0, 1)]);
});

test("inverse, in the format of the extension or the flag", () => {
  const identity = X.map((row, i) => row.map((_, j) => Number(i === j)));
  ltlt(["inverse", SMALL, "-o", "inverse.mtx"]);
  expect(readFileSync(join(folder, "inverse.mtx"), "utf8")).toMatch(/^%%MatrixMarket/);
  expect(times(X, load("inverse.mtx"))).toEqual(closeTo(identity));
  const { stdout } = ltlt(["inverse", SMALL, "--format", "npy"], { encoding: "buffer" });
  expect(parseMatrices(stdout)[0].toMatrix().toRows()).toEqual(load("inverse.mtx"));
});

test("a failure leaves an earlier output as it was", () => {
  save("kept.csv", "7\n");
  const { status, stderr } = ltlt(["inverse", save("singular.json", pair(0)), "-o", "kept.csv"]);
  expect([status, load("kept.csv")]).toEqual([1, [[7]]]);
  expect(stderr).toContain("[SINGULAR]");
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test.skipIf(process.platform === "win32")("an output that is a link stays one", () => {
  symlinkSync(save("target.csv", "7\n"), join(folder, "link.csv"));
  ltlt(["inverse", SMALL, "-o", "link.csv"]);
  expect(lstatSync(join(folder, "link.csv")).isSymbolicLink()).toBe(true);
  expect(load("target.csv")).toHaveLength(4);
});
