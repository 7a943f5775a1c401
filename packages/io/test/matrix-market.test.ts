import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseMatrices } from "../src/index";
import { failure, rowsOf } from "./helpers";

const file = (kind, ...lines) => [`%%MatrixMarket matrix ${kind}`, ...lines, ""].join("\n");
const z = (re, im) => ({ re, im });

test.each([
  [file("array real general", "2 3", 1, 2, 3, 4, 5, 6), "[[1,3,5],[2,4,6]]"],
  [file("array integer symmetric", "2 2", 1, 2, 3), "[[1,2],[2,3]]"],
  [file("array real skew-symmetric", "3 3", 1, 2, 3), "[[0,-1,-2],[1,0,-3],[2,3,0]]"],
  [file("array real skew-symmetric", "2 2", 0, 5, 0), "[[0,-5],[5,0]]"],
  [file("COORDINATE Pattern  Symmetric", "% c", "", " 2  2 1", "2\t1"), "[[0,1],[1,0]]"],
  [file("coordinate real general", "1 2 3", "1 2 1", "1 1 7", "1 2 2.5D0"), "[[7,3.5]]"],
  [file("coordinate real skew-symmetric", "2 2 2", "1 1 0.0", "1 2 4"), "[[0,4],[-4,0]]"],
])("reads %j", (content, expected) => {
  expect(rowsOf(content)).toEqual(JSON.parse(expected));
  const halves = [content.slice(0, 30), content.slice(30)].map((half) => gzipSync(half));
  expect(rowsOf(Buffer.concat(halves))).toEqual(JSON.parse(expected));
});

test.each([
  ["symmetric", z(1, 2)],
  ["skew-symmetric", z(-1, -2)],
  ["hermitian", z(1, -2)],
])("mirrors a complex %s matrix", (symmetry, mirror) => {
  expect(rowsOf(file(`coordinate complex ${symmetry}`, "2 2 1", "2 1 1 2"))).toEqual([
    [z(0, 0), mirror],
    [z(1, 2), z(0, 0)],
  ]);
});

test.each([
  [file("coordinate real skewed", "2 2 0"), /line 1.*"skewed"/],
  [file("coordinate real general"), /line 1.*before its sizes/],
  [file("coordinate real general", "2 2"), /line 2.*rows columns entries/],
  [file("array real symmetric", "2 3"), /line 2.*square/],
  [file("coordinate real general", "2 2 2", "1 1 1"), /line 3.*after 1 entries.*for 2/],
  [file("coordinate real general", "2 2 1", "1 1 1", "2 2 1"), /line 4.*the end/],
  [file("coordinate real general", "2 2 1", "0 1 1"), /line 3.*row from 1 to 2/],
  [file("coordinate real general", "2 2 1", "1 3 1"), /line 3.*column from 1 to 2/],
  [file("coordinate real general", "2 2 1", "1 1 1 1"), /line 3.*3 number/],
  [file("array real general", "2 2", "0 1", "-1 0"), /line 3.*1 number/],
  [file("array real general", "1 1", "1+2j"), /line 3.*real/],
  [file("array real skew-symmetric", "2 2", 0, 5, 1), /zero diagonal; see row 2/],
  [file("coordinate real skew-symmetric", "2 2 1", "2 2 1"), /line 3.*zero diagonal/],
  [file("coordinate complex hermitian", "2 2 1", "2 2 1 1"), /line 3.*real diagonal/],
  [file("coordinate real skew-symmetric", "2 2 2", "2 1 1", "1 2 -1"), /both \(2, 1\) and/],
  [`% note\n${file("array real general", "1 1", 1)}`, /line 2.*first line/],
])("refuses %j", (content, message) => {
  expect(failure(() => rowsOf(content))).toMatch(new RegExp(`^BAD_FILE.*${message.source}`));
});

describe("bands", () => {
  const general = (...entries) =>
    parseMatrices(file("coordinate real general", `3 3 ${entries.length}`, ...entries))[0];

  test("a sparse file too large to be dense still gives its band", () => {
    const content = file("coordinate real skew-symmetric", "100000 100000 2", "7 5 3", "9999 1 0");
    const [stored] = parseMatrices(content);
    expect(stored.bandwidth()).toBe(2);
    expect(stored.toBand().shape).toEqual([3, 100000]);
    expect(stored.toBand().get(2, 4)).toBe(3);
    expect(failure(() => stored.toMatrix())).toMatch(/TOO_LARGE/);
  });

  test("either triangle gives the lower band", () => {
    const stored = general("2 1 5", "2 3 7", "1 1 nan");
    expect([...stored.toBand({ triangle: "lower" }).data]).toEqual([0, 0, 0, 5, 0, 0]);
    expect([...stored.toBand({ triangle: "upper" }).data]).toEqual([0, 0, 0, 0, -7, 0]);
  });

  test("the matrix must be finite and skew-symmetric", () => {
    const nearly = general("2 1 5", "1 2 -5.001");
    expect(failure(() => nearly.toBand())).toMatch(
      /NOT_SKEW.*\(1, 0\) is 5 and \(0, 1\) is -5.001/,
    );
    expect(nearly.toBand({ tolerance: 1e-3 }).get(1, 0)).toBe(5);
    expect(failure(() => general("2 2 1").toBand())).toMatch(/NOT_SKEW.*\(1, 1\)/);
    expect(failure(() => general("1 2 inf").toBand())).toMatch(/NOT_FINITE.*\(0, 1\)/);
    expect(failure(() => general("3 3 nan").toBand())).toMatch(/NOT_FINITE.*\(2, 2\)/);
  });
});

test.skipIf(!process.env.LTLT_PUBLIC_DATA)("the public format samples", () => {
  const folder = join(process.env.LTLT_PUBLIC_DATA, "matrix-market");
  const read = (name) => rowsOf(readFileSync(join(folder, name)));
  const names = readdirSync(folder).filter((name) => name.endsWith(".mtx"));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    if (name === "matrix_coordinate_real_skew-symmetric.mtx") {
      expect(failure(() => read(name))).toMatch(/BAD_FILE: line 6/);
    } else {
      const twin = name.includes("nist_ex1") ? "nist_ex1.mtx" : name.replace(/_general\w*/, "");
      expect(read(name)).toEqual(read(twin));
    }
  }
});
