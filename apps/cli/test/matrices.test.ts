import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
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

// Pf = (x + 1)² − x·(x + 2) = 1, from terms near 1e18. So the inverse is the matrix of minors.
const x = 1e9;
const CANCELLING = [
  [0, x + 1, x, 0],
  [-x - 1, 0, 0, x + 2],
  [-x, 0, 0, x + 1],
  [0, -x - 2, -x - 1, 0],
];
const ITS_INVERSE = [
  [0, -x - 1, x + 2, 0],
  [x + 1, 0, 0, x],
  [-x - 2, 0, 0, -x - 1],
  [0, -x, x + 1, 0],
];

test.each([[[]], [["--accuracy", "1e-15"]]])(
  "inverse and solve find the digits that doubles lose, with %j",
  (flags) => {
    const file = save("cancelling.json", CANCELLING);
    const near = (A) =>
      A.map((row) => row.map((entry) => expect.closeTo(entry, flags.length ? 5 : -3)));
    const printed = (args, input) => {
      const { stdout, stderr } = ltlt([...args, ...flags], { input });
      expect(stderr).toBe("");
      return parseMatrix(stdout).toRows();
    };
    expect(printed(["inverse", file])).toEqual(near(ITS_INVERSE));
    expect(printed(["solve", file, "-"], "1 0 0 0")).toEqual(
      near(ITS_INVERSE.map((row) => [row[0]])),
    );
  },
);

test("digits that are out of reach get a warning, or an error if they were asked for", () => {
  // A ring that is nearly singular, in a process that has no room for the planes of its inverse.
  const n = 2000;
  const lines = Array.from({ length: n - 1 }, (_, k) => `${k + 2} ${k + 1} 1\n`);
  const file = save(
    "chain.mtx",
    `%%MatrixMarket matrix coordinate real skew-symmetric\n${n} ${n} ${n}\n${lines.join("")}${n} 1 -0.999999999999\n`,
  );
  const env = {
    NODE_OPTIONS: `--require ./${save("small.cjs", "process.constrainedMemory = () => 2 ** 28;")}`,
  };
  const args = ["inverse", file, "-o", "out.npy", "--max-memory", "1G"];
  expect(ltlt(args, { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("warning: round-off"),
  });
  expect(ltlt([...args, "--accuracy", "1e-9"], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[TOO_LARGE]"),
  });
});

test("inverse --on-pattern gives the entries at the edges, in each format that can list them", () => {
  const complex = [
    [0, { re: 0, im: 2 }],
    [{ re: 0, im: -2 }, 0],
  ];
  for (const file of [inRepository("examples/chessboard.mtx"), save("complex.json", complex)]) {
    const A = parseMatrix(readFileSync(resolve(folder, file)));
    const whole = parseMatrix(ltlt(["inverse", file]).stdout);
    const parts = (z) => [z.re ?? z, z.im ?? 0];
    const expected = A.toRows().map((row, i) =>
      row.map((a, j) =>
        parts(parts(a).some(Boolean) ? whole.get(i, j) : 0).map((part) => expect.closeTo(part, 12)),
      ),
    );
    const printed = (format) => ltlt(["inverse", file, "--on-pattern", "--format", format]).stdout;
    for (const M of [parseMatrix(printed("mtx")), parseMatrix(printed("csv"), { edges: true })])
      expect(M.toRows().map((row) => row.map(parts))).toEqual(expected);
    const { order, entries } = JSON.parse(printed("json"));
    expect([order, entries.length]).toEqual([A.rows, A.rows === 2 ? 1 : 112]);
    for (const [i, j, value] of entries) expect(parts(value)).toEqual(expected[i][j]);
  }
  expect(ltlt(["inverse", SMALL, "--on-pattern", "-o", "dense.npy"]).status).toBe(2);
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
