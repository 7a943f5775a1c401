import { describe, expect, test } from "vitest";
import { parseMatrices } from "../src/index";
import { failure, readInChunks, rowsOf } from "./helpers";

const X = [
  [0, 1.5, -2],
  [-1.5, 0, 3],
  [2, -3, 0],
];
const CLEAN = "0,1.5,-2\n-1.5,0,3\n2,-3,0\n";
const withDelimiter = (delimiter) => CLEAN.replaceAll(",", delimiter);
const decimalCommas = (delimiter) => withDelimiter(delimiter).replaceAll(".", ",");
const labelled = (...labels) => X.map((row, i) => `${labels[i]},${row}\n`).join("");
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("spellings of one matrix", () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      "no final line end": CLEAN.trim(),
      tabs: withDelimiter("\t"),
      "aligned with spaces": withDelimiter("    ").replace(/^/gm, "  "),
      "spaces after commas": withDelimiter(", "),
      semicolons: withDelimiter(";"),
      "semicolons and decimal commas": decimalCommas(";"),
      "tabs and decimal commas": decimalCommas("\t"),
      "spaces and decimal commas": decimalCommas(" "),
      "quoted decimal commas": '0,"1,5",-2\n"-1,5",0,3\n2,-3,0',
      "Excel's sep line": `sep=;\n${decimalCommas(";")}`,
      quoted: CLEAN.replace(/[^,\n]+/g, '"$&"'),
      comments: `# a\n% b\n! c\n// d\n${CLEAN.replace("\n", " # e\n\n")}# f`,
      "empty rows and columns": `,,,,\n${CLEAN.replace(/^.+/gm, ",$&,")},,,,\n`,
      title: `Hopping matrix, run 7\n\n${CLEAN}`,
      "title with a number": `Table 1\n${withDelimiter(" ")}`,
      header: `a,b,c\n${CLEAN}`,
      "title, header and labels": `My matrix\nsite,a,b,c\n${labelled("a", "b", "c")}`,
      "labels alone": labelled("i", "j", "k"),
      pandas: `,0,1,2\n${labelled(0, 1, 2)}`,
      "numbered with a corner": `site,1,2,3\n${labelled(1, 2, 3)}`,
      "R write.csv": `"","V1","V2","V3"\n${labelled('"1"', '"2"', '"3"')}`,
      "R write.table": `"V1" "V2" "V3"\n${labelled('"1"', '"2"', '"3"').replaceAll(",", " ")}`,
      "the order first": `3\n${withDelimiter(" ")}`,
      "the shape first": `3 3\n${withDelimiter(" ")}`,
      "MATLAB rows": withDelimiter(" ").replaceAll("\n", ";\n"),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      BOM: `\ufeff${CLEAN}`,
      "UTF-16LE": utf16(`\ufeff${CLEAN}`),
      "UTF-16BE": utf16(`\ufeff${CLEAN}`).swap16(),
      "UTF-16 without a mark": utf16(CLEAN),
      "Latin-1 title": Buffer.from(`Gr\xf6\xdfe\n${CLEAN}`, "latin1"),
      "Unicode minus": CLEAN.replaceAll("-", "−"),
      Fortran: "0.0D+00 1.5d0 -0.2D+01\n-.15E+01 0. +3\n0.2+001 -30.0D-1 0",
      JSON: JSON.stringify(X, null, 2),
      "JSON after a comment": `// run 7\n${JSON.stringify(X)}`,
      "CSV in a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\``,
      "JSON in a Markdown fence": `\`\`\`json\n${JSON.stringify(X)}\n\`\`\``,
      "JSON strings": JSON.stringify(X.map((row) => row.map(String))),
      "JSON object": JSON.stringify({ note: 'a "[b]"', tags: ["x", 1], size: null, matrix: X }),
      "JSON data and shape": JSON.stringify({ data: X.flat(), shape: [3, 3] }),
      "NumPy's print": "[[ 0.   1.5 -2. ]\n [-1.5  0.   3. ]\n [ 2.  -3.   0. ]]",
      "Julia's literal": "[0 1.5 -2; -1.5 0 3; 2 -3 0]",
    }),
  )("%s", async (_, content) => {
    expect(rowsOf(content)).toEqual(X);
    const [streamed] = await readInChunks(Buffer.from(content), 1);
    expect(streamed.toMatrix().toRows()).toEqual(X);
  });
});

test.each([
  "0,1+2j\n-1-2j,0",
  "0 1+2i\n-1-2i 0",
  " (0+0j)  (1.0e+00+2.0e+00j)\n (-1+-2j) (0+0j)",
  "( 0.0, 0.0) ( 1.0D0, 2.0D0)\n(-1.0,-2.0) (0,0)",
  "(0,0),(1,2)\n(-1,-2),(0,0)",
  "0.0 + 0.0im\t1.0 + 2.0im\n-1.0 - 2.0im\t0.0 + 0.0im",
  "0 + 0i   1 + 2i\n-1 - 2i   0 + 0i",
  "0;1,0+2,0i\n-1,0-2,0i;0",
  '[[0, {"re": 1, "im": 2}], ["-1-2j", 0]]',
  "[[0j, (1+2j)], [(-1-2j), 0j]]",
  '{"shape": [2, 2], "dtype": "complex128", "data": [0, 0, 1, 2, -1, -2, 0, 0]}',
])("complex: %j", (content) => {
  const zero = { re: 0, im: 0 };
  expect(rowsOf(content)).toEqual([
    [zero, { re: 1, im: 2 }],
    [{ re: -1, im: -2 }, zero],
  ]);
});

test.each([
  ["", /BAD_FILE.*no matrix/],
  ["hello", /BAD_FILE: line 1.*"hello"/],
  ["0,1,2\n-1,0,3\n-2,-3", /BAD_FILE: line 3: expected 3 entries/],
  ["0,1,2\r\n\r\n-1,,3\r\n-2,-3,0", /BAD_FILE: line 3, column 2.*empty/],
  ["0,1x,2\n-1,0,3\n-2,-3,0", /BAD_FILE: line 1, column 2.*"1x"/],
  ["O,1,2\n-1,0,3\n-2,-3,0", /BAD_FILE: line 1, column 1.*"O"/],
  ["0,x\n-1,0", /BAD_FILE: line 1, column 2/],
  [",1,2\n-1,0,3\n-2,-3,0", /BAD_FILE: line 1, column 1.*empty/],
  ["0,1\n#N/A,0", /BAD_FILE: line 2.*#N\/A/],
  ["a,0,(1)\nb,1-,0", /BAD_FILE: line 1, column 3.*"\(1\)"/],
  ["a,0,1\nb,-1,0\nTotal,-1,1", /BAD_FILE: line 3.*summary/],
  ["0,0x10\n-16,0", /BAD_FILE: line 1.*0x10/],
  ["0,1e999\n-1,0", /BAD_FILE: line 1.*range/],
  ["0\t1,234\n-1,234\t0", /BAD_FILE: line 1.*decimals or thousands/],
  ["0;1.234\n-1.234;0", /BAD_FILE: line 1.*decimals or thousands/],
  ["0;1,5\n-1.5;0", /BAD_FILE: line 2.*both/],
  ["3\n0 1 2\n-1 0 3", /BAD_FILE.*states 3 rows/],
  ["1.0e+03 *\n0 1.5\n-1.5 0", /BAD_FILE: line 1.*scales/],
  ["[[0, 1],\n[-1, 0]", /BAD_FILE: line 2.*file ends/],
  ["[[0, 1],\n[null, 0]]", /BAD_FILE: line 2.*null/],
  ["[[0,,1]]", /BAD_FILE: line 1/],
  ["[[0, 1], 2]", /BAD_FILE.*mixes/],
  ["[[0, 1],\n[-1]]", /SHAPE: line 2/],
  ['{"data": [1, 2, 3], "shape": [2, 2]}', /BAD_FILE.*shape/],
  ["[".repeat(100_000), /BAD_FILE.*nested/],
  ["MATLAB 7.3 MAT-file", /BAD_FILE.*-v7/],
])("refuses case %#", (content, message) => {
  expect(failure(() => rowsOf(content))).toMatch(message);
});

test("options settle what is ambiguous", () => {
  expect(rowsOf("0\t1,234", { decimal: "," })).toEqual([[0, 1.234]]);
  expect(rowsOf("0\t1,234", { decimal: "." })).toEqual([[0, 1234]]);
  expect(rowsOf("0;1.234,5", { decimal: "," })).toEqual([[0, 1234.5]]);
  expect(rowsOf("1,5\n2,5", { decimal: "," })).toEqual([[1.5], [2.5]]);
  expect(rowsOf(`7,8,9\n${CLEAN}`, { header: true })).toEqual(X);
  expect(rowsOf(labelled(7, "1/2", "*"), { rowLabels: true })).toEqual(X);
  expect(failure(() => rowsOf(CLEAN, { headers: true }))).toMatch(/BAD_OPTION/);
});

test("JSON holds stacks, named matrices and one document a line", () => {
  const found = parseMatrices('[[[1]], [[2]]]\n{"a": [[3]], "b": {"c": [[4]]}}\n[5]');
  expect(found.map((stored) => [stored.index, stored.name, stored.toMatrix().get(0, 0)])).toEqual([
    [0, undefined, 1],
    [1, undefined, 2],
    [2, "a", 3],
    [3, "c", 4],
    [4, undefined, 5],
  ]);
});

describe("exact reading", () => {
  const big = 2n ** 1100n + 1n;
  const integers = (content) => parseMatrices(content, { exact: true })[0].toIntegers();
  test.each([
    `0,${big}\n-${big},0`,
    `0.0 ${big}0e-1\n−${big}.000 0`,
    `[[0, ${big}], ["-${big}", 0]]`,
    `%%MatrixMarket matrix array integer skew-symmetric\n2 2\n-${big}`,
    `%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 2\n2 1 -1\n2 1 ${1n - big}`,
  ])("keeps every digit in case %#", (content) => {
    expect(integers(content)).toEqual([
      [0n, big],
      [-big, 0n],
    ]);
  });

  test.each(["1.00000000000000000001", "5e-3", "nan", "1+2j"])("refuses %s", (entry) => {
    expect(failure(() => integers(`0,${entry}`))).toMatch(/BAD_FILE: line 1, column 2.*integer/);
  });

  test("must be asked for", () => {
    expect(failure(() => parseMatrices("1")[0].toIntegers())).toMatch(/BAD_STATE/);
  });
});
