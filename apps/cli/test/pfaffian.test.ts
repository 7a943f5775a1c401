import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Matrix, writeMatrix } from "@ltlt/io";
import { aztec, denseOf, grid, longRangeKitaev, Random, shuffled } from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { decimalText, logAbsOf } from "../src/decimal";
import {
  board,
  folder,
  inRepository,
  lacks,
  logTilings,
  ltlt,
  pair,
  pfaffians,
  records,
  run,
  save,
} from "./helpers";

const CHESSBOARD = inRepository("examples/chessboard.mtx");

test.each([[[]], [["--exact"]], [["--method", "householder"]]])(
  "the chessboard with %j",
  (flags) => {
    expect(pfaffians([CHESSBOARD, ...flags])).toEqual([
      {
        file: CHESSBOARD,
        index: 0,
        n: 64,
        sign: 1,
        logAbs: expect.closeTo(logTilings(8, 8), 11),
        pfaffian: "12988816",
        relativeError: expect.closeTo(0, 11),
      },
    ]);
  },
);

test("the start script does the chessboard, or a file named from the user's folder", () => {
  const start = (...args) =>
    run(process.execPath, [inRepository("tools/scripts/start.js"), ...args], {
      cwd: inRepository(""),
      env: { INIT_CWD: folder, TURBO_HASH: "already built" },
    });
  expect(start().stdout).toContain("12988816 domino tilings");
  expect(records(start(save("mine.json", pair(-7)), "--json").stdout)[0].pfaffian).toBe("-7");
  expect(start("absent.csv").status).toBe(1);
});

test("every known case, in one run that goes on after the bad ones", () => {
  const cases = JSON.parse(readFileSync(inRepository("tools/testing/fixtures/cases.json"), "utf8"));
  const files = cases.map(({ rows }, k) => save(`case-${k}.json`, rows));
  const { status, stdout, stderr } = ltlt(["pfaffian", "--json", ...files]);
  expect(status).toBe(1);
  const results = records(stdout);
  const errors = stderr
    .trimEnd()
    .split("\n")
    .filter((line) => !line.includes("the order is odd"));
  for (const [k, { name, error, sign, logAbs }] of cases.entries()) {
    if (error) {
      expect(errors.shift(), name).toMatch(new RegExp(`^ltlt: ${files[k]}.*\\[${error}\\]$`));
      continue;
    }
    const close = (x) => expect.closeTo(x, 10);
    expect(results.shift(), name).toMatchObject({
      file: files[k],
      sign: typeof sign === "number" ? sign : { re: close(sign.re), im: close(sign.im) },
      logAbs: logAbs === "-Infinity" ? null : close(logAbs),
    });
  }
  expect([results, errors]).toEqual([[], []]);
});

test.skipIf(!process.env.LTLT_PUBLIC_DATA).each([{}, { LTLT_BACKEND: "wasm" }])(
  "plskz362 with %j",
  (env) => {
    const [result] = pfaffians([join(process.env.LTLT_PUBLIC_DATA, "plskz362.mtx")], { env });
    const [precise] = pfaffians([result.file, "--accuracy", "1e-13"], { env });
    expect(result).toMatchObject({ sign: 1, pfaffian: expect.stringMatching(/^4\.571\d*e-201$/) });
    expect(Math.abs(result.pfaffian / 4.571359591246947e-201 - 1)).toBeLessThan(1e-5);
    expect(precise.pfaffian).toBe("4.57135959125e-201");
    expect(Math.abs(result.logAbs + 461.2997930275873)).toBeLessThan(1e-9);
  },
);

test("standard input, as plain text", () => {
  const { stdout } = ltlt(["pfaffian", "-"], { input: "0 -1\n1 0\n" });
  expect(stdout).toBe("-[0]: Pf = -1  ln|Pf| = 0  n = 2\n");
});

test("--exact keeps integers beyond 2^53, and beyond a double", () => {
  const big = 10n ** 400n + 1n;
  const files = [save("big.csv", `0,-${big}\n${big},0`), save("16.mtx", board(16, 16))];
  expect(pfaffians(["--exact", ...files])).toMatchObject([
    { sign: -1, pfaffian: `-${big}`, logAbs: expect.closeTo(400 * Math.LN10, 10) },
    { sign: 1, pfaffian: "2444888770250892795802079170816" },
  ]);
});

test("--triangle and --tolerance, dense and banded", () => {
  const entries = Array.from({ length: 51 }, (_, k) => `${2 * k + 1} ${2 * k + 2} 1\n`).join("");
  const mirrors = entries.replace(/(\d+) (\d+) 1/g, "$2 $1 -1").replace("2 1 -1", "2 1 -1.001");
  const files = [
    save("near.csv", "0,1\n-1.001,0"),
    save(
      "near.mtx",
      `%%MatrixMarket matrix coordinate real general\n102 102 102\n${entries}${mirrors}`,
    ),
  ];
  const values = (...flags) => pfaffians([...files, ...flags]).map(({ pfaffian }) => pfaffian);
  expect(ltlt(["pfaffian", ...files]).stderr.match(/NOT_SKEW/g)).toHaveLength(2);
  expect(values("--triangle", "upper")).toEqual(["1", "1"]);
  expect(values("--triangle", "lower")).toEqual(["1.001", "1.001"]);
  expect(values("--tolerance", "0.01")).toEqual(["1.001", "1.001"]);
});

test("a narrow band of an order that could never be dense", () => {
  const [{ n, sign, logAbs }] = pfaffians([save("strip.mtx", board(50_000, 4))]);
  expect([n, sign]).toEqual([200_000, 1]);
  expect(logAbs / logTilings(50_000, 4)).toBeCloseTo(1, 11);
});

test("single precision is widened, and keeps its tolerance", () => {
  const A = { data: Float32Array.of(0, 16777215, -16777213, 0), shape: [2, 2] };
  const file = save("single.npy", Buffer.concat([...writeMatrix(A, "npy")]));
  expect(pfaffians([file])[0].pfaffian).toBe("16777213");
});

test.skipIf(lacks("/usr/bin/python3", "-c", "import numpy"))("a NumPy archive of stacks", () => {
  const script = `
import numpy as np
J = np.array([[0, 1], [-1, 0]])
np.savez_compressed("run.npz", k=np.ones((5, 3)), H=np.array([2 * J, abs(J), 3j * J]))`;
  expect(run("/usr/bin/python3", ["-c", script]).status).toBe(0);
  const { stdout, stderr } = ltlt(["pfaffian", "run.npz", "--member", "H", "--json"]);
  expect(records(stdout)).toMatchObject([
    { index: 1, name: "H", pfaffian: "2+0j" },
    { index: 3, name: "H", pfaffian: "0+3j", sign: { re: 0, im: 1 } },
  ]);
  expect(stderr).toMatch(/^ltlt: run.npz\[2\] \(H\): .*\[NOT_SKEW\]\n$/);
});

describe("decimal text", () => {
  test.each([
    [1, Math.log(12988815.99999998), 1e-15, "12988816"],
    [1, Math.log(999.9999999999999), 1e-15, "1000"],
    [1, Math.log(53060477521960000), 2e-12, "5.3060477522e+16"],
    [-1, Math.log(0.00125), 1e-15, "-0.00125"],
    [-1, Math.log(2) + 400 * Math.LN10, 1e-15, "-2e+400"],
    [1, Math.log(1.234567) - 320 * Math.LN10, 1e-15, "1.234567e-320"],
    [1, Math.log(3) - 1e5 * Math.LN10, 1e-15, "3e-100000"],
    [0, -Infinity, 1e-15, "0"],
    [{ re: 0.6, im: -0.8 }, Math.log(5), 1e-15, "3-4j"],
    [{ re: -1, im: 1e-17 }, 500 * Math.LN10, 1e-15, "-1e+500+0j"],
    [-1, Math.log(1234.5678), 1e-4, "-1235"],
    [1, Math.log(1234.5678), 0.3, "1e+3"],
    [1, Math.log(1234.5678), Number.POSITIVE_INFINITY, "0e+4"],
  ])("sign %j, logAbs %d, error %d: %s", (sign, logAbs, error, text) => {
    expect(decimalText(sign, logAbs, error)).toBe(text);
  });

  test("the logarithm of an exact zero", () => {
    expect(logAbsOf(0n)).toBe(-Infinity);
  });
});

test("only trusted digits are printed, an unknown sign is pointed out, and --accuracy finds it", () => {
  const saved = (name, model) => save(name, Matrix.from(denseOf(model)).toRows());
  const [diamond, chain] = [
    saved("aztec.json", aztec(20)),
    saved("chain.json", longRangeKitaev(64, 0.1, -0.9)),
  ];
  const [{ pfaffian, relativeError }] = pfaffians([diamond]);
  const [digits, exponent] = pfaffian.replace(/[-.]/g, "").split("e");
  expect(digits.length).toBeGreaterThan(5);
  expect(relativeError).toBeLessThan(10 ** (1 - digits.length));
  expect(Math.abs(Math.abs(Number(pfaffian)) - 2 ** 210)).toBeLessThan(
    10 ** (exponent - digits.length + 1),
  );

  // Pf = (x + 1)² − x·(x + 2) = 1, from terms near 1e18.
  const x = 1e9;
  const lost = saved("lost.json", {
    order: 4,
    edges: [
      [0, 1, x + 1],
      [2, 3, x + 1],
      [0, 2, x],
      [1, 3, x + 2],
    ],
  });
  const { status, stdout, stderr } = ltlt(["pfaffian", lost]);
  expect([status, stdout]).toEqual([0, "lost.json[0]: Pf = unknown  ln|Pf| = unknown  n = 4\n"]);
  expect(stderr).toMatch(/^ltlt: lost.json\[0\]: warning: the sign is unknown.*--accuracy/);
  expect(pfaffians([lost])[0].relativeError).toBeGreaterThan(1);
  expect(pfaffians([lost, "--accuracy", "1e-9"])).toMatchObject([
    { sign: 1, logAbs: expect.closeTo(0, 9) },
  ]);
  expect(pfaffians([chain, "--accuracy", "1e-9"])).toMatchObject([
    { sign: 1, logAbs: expect.closeTo(-62.22947924294215, 9), relativeError: expect.closeTo(0, 9) },
  ]);
  expect(ltlt(["pfaffian", chain, "--accuracy", "2"]).status).toBe(2);
});

test("a torus in any numbering goes the sparse way, for pfaffian and solve", () => {
  // Its dense matrix would be past the limit on order.
  const [side, random] = [260, new Random(1)];
  const { order, edges } = shuffled(
    grid([side, side], true, (site, axis) => (axis ? (-1) ** site : 1)),
    random,
  );
  const lines = edges.map(([i, j, w]) =>
    i > j ? `${i + 1} ${j + 1} ${w}` : `${j + 1} ${i + 1} ${-w}`,
  );
  const header = `%%MatrixMarket matrix coordinate real skew-symmetric\n${order} ${order} ${lines.length}`;
  const file = save("torus.mtx", [header, ...lines].join("\n"));
  const wave = (k) => 4 * Math.sin((Math.PI * (2 * k + 1)) / side) ** 2;
  let logAbs = 0;
  for (let at = 0; at < order; at++)
    logAbs += Math.log(wave(at % side) + wave(Math.floor(at / side))) / 4;
  expect(pfaffians([file])[0].logAbs).toBeCloseTo(logAbs, 7);

  const x = Array.from({ length: order }, () => random.below(9));
  const b = Array(order).fill(0);
  for (const [i, j, w] of edges) [b[i], b[j]] = [b[i] + w * x[j], b[j] - w * x[i]];
  const { stdout } = ltlt(["solve", file, save("b.csv", b.join("\n"))], { maxBuffer: 2 ** 24 });
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => Math.round(1e6 * line) / 1e6 + 0),
  ).toEqual(x);
});

test("--exact takes fractions and decimals, --modulus gives a residue, and a sparse board stays sparse", () => {
  // Pf = ½·0.3 − (−⅓)·2 + 1e-2·4
  const file = save("fractions.csv", "0,1/2,-1/3,1e-2\n-0.5,0,4,2\n2/6,-4,0,0.3\n-0.01,-2,-3/10,0");
  expect(pfaffians(["--exact", file])).toMatchObject([
    { sign: 1, pfaffian: "257/300", logAbs: expect.closeTo(Math.log(257 / 300), 12) },
  ]);
  expect(ltlt(["pfaffian", "--modulus", "7", file]).stderr).toContain("expected an integer");
  expect(ltlt(["pfaffian", "--modulus", "7", save("mod.csv", "0,10\n4,7")]).stdout).toBe(
    "mod.csv[0]: Pf = 3 (mod 7)  n = 2\n",
  );

  const large = save("32.mtx", board(32, 32));
  const [[whole], [residue]] = [["--exact"], ["--modulus", "998244353"]].map((flags) =>
    pfaffians([large, ...flags]),
  );
  expect(whole.logAbs).toBeCloseTo(logTilings(32, 32), 10);
  expect(residue).toMatchObject({
    pfaffian: String(BigInt(whole.pfaffian) % 998244353n),
    modulus: "998244353",
  });
});
