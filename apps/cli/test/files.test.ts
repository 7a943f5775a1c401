// Files as other programs write them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@ltlt/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { folder, inRepository, lacks, ltlt, MAIN, pair, pfaffians, run, save } from "./helpers";

const fixture = (name) => inRepository(`apps/cli/test/fixtures/${name}`);
const named = (...args) => pfaffians(args).map(({ name, pfaffian }) => `${name} = ${pfaffian}`);

test.each([
  ["order-F.json", [3]],
  ["order-strides.json", [3]],
  ["numpy-print-complex.txt", ["1.5+2j"]],
  ["numpy-repr.txt", [1.5]],
  ["mathematica.m", [-8.1145]],
  ["matlab-assign.m", [-8.1145]],
  ["matlab-newlines.m", [-8.1145]],
  ["julia-complex.txt", ["1+2j"]],
  ["rationals.csv", [13 / 12]],
  ["upper-blank.csv --triangle upper", [-8.1145]],
  ["edges.txt --edges", [-8.1145]],
  ["params-dict.npz", [1.5]],
  ["fortran-touching.txt", [-525.21070184]],
  ["pandas-index-false.csv", [-1.11830716591]],
  ["octave-sparse.txt", [-7.15625]],
  ["octave-two-vars.txt", [-7.15625]],
  ["zero-padded.csv.gz", [3]],
  ["dense-v7.mat", [-8.1145]],
  ["sparse-v6.mat", ["0-16.229j"]],
  ["stack.mat", [-8.1145, -32.458, -73.0305]],
  ["commented-header.edges --edges --header", [-102]],
  ["commented-header.edges --edges --order 8", [0]],
  ["npyjs.json", [3]],
  ["commented.m", [21]],
  ["char-matrix.mat", [-102]],
  ["octave-na.txt --exact", [-102]],
  ["version4.mat", [-102]],
  ["pandas-to-string.txt", [-102]],
  ["complex.jld", [43, "-473-86j"]],
  ["csr-group.h5 --member /A", [43]],
  ["lzf.h5", [43]],
])("%s", (command, expected) => {
  const [name, ...flags] = command.split(" ");
  const got = pfaffians([fixture(name), ...flags]).map(({ pfaffian }) =>
    pfaffian.endsWith("j") ? pfaffian : +pfaffian,
  );
  expect(got).toEqual(expected.map((x) => (typeof x === "number" ? expect.closeTo(x, 8) : x)));
});

test("a row that counts is a header over a skew matrix, and never over a right side", () => {
  const { stdout } = ltlt(["solve", fixture("four.csv"), fixture("counting-right-side.csv")]);
  const first = stdout.split("\n")[0].split(",").map(Number);
  expect(first).toEqual([-0.25, -7.5, 0.625].map((x) => expect.closeTo(x, 12)));
  const file = save("pandas.csv", "0,1\n0,3\n-3,0\n");
  expect(pfaffians([file])[0].pfaffian).toBe("3");
  expect(ltlt(["pfaffian", file, "--no-header"]).stderr).toContain("got 3 rows");
  const right = save("right.csv", "0,1\n0.0,3.0\n-3.0,0.0\n");
  expect(ltlt(["solve", file, right]).stderr).toContain("expected 2 rows");
});

test("an empty row gives 0 at any order, once the entries have been checked", () => {
  const bad = "%%MatrixMarket matrix coordinate real general\n60000000 60000000 1\n900 70 1\n";
  const files = [fixture("claims-6e7.txt"), save("lopsided.mtx", bad)];
  for (const flags of [[], ["--exact"]]) {
    const { stdout, stderr } = ltlt(["pfaffian", ...files, ...flags]);
    expect(stdout).toMatch(/^.*Pf = 0 .*n = 60000000\n$/);
    expect(stderr).toMatch(/most vertices have no edge.*\n.*\(899, 69\).*NOT_SKEW/);
  }
  expect(ltlt(["pfaffian", fixture("large-numbers.edges"), "--edges"]).stderr).toContain(
    "most vertices",
  );
});

test("a variable that cannot be read leaves the others", () => {
  const json =
    '{"names": [["a", "b"], ["c", "d"]], "ragged": [[1], [2, 3]], "A": [[0, 3], [-3, 0]]}';
  const { status, stdout, stderr } = ltlt([
    "pfaffian",
    save("mixed.json", json),
    fixture("lzf.h5"),
  ]);
  expect([status, stdout.match(/Pf = \d+/g)]).toEqual([1, ["Pf = 3", "Pf = 43"]]);
  expect(stderr).toMatch(/\(names\).*\n.*\(ragged\).*\n.*\(A\).*LZF.*\n$/);
  expect(ltlt(["inverse", "mixed.json", "--member", "A"])).toMatchObject({ status: 0, stderr: "" });
});

test("symbols and numbers past a double's range are refused at their line", () => {
  const names = ["sqrt-first-row", "symbol-order5", "na-first-row", "underflow"];
  const { stdout, stderr } = ltlt(["pfaffian", ...names.map((name) => fixture(`${name}.csv`))]);
  expect([stdout, stderr.match(/line 1\b.*BAD_FILE/g).length]).toEqual(["", 4]);
});

test.skipIf(process.platform !== "linux")(
  "under a limit on memory, a false header is one line, and the next file is done",
  () => {
    const args = [
      process.execPath,
      MAIN,
      "pfaffian",
      fixture("claims-2e8.mtx"),
      save("next.json", pair(3)),
    ];
    const { stdout, stderr } = run("sh", ["-c", 'ulimit -v 4000000; exec "$@"', "sh", ...args]);
    expect(stderr).toMatch(/^ltlt: .*claims-2e8.mtx.*\]\n$/);
    expect(stdout).toContain("Pf = 3 ");
  },
);

describe.skipIf(lacks("octave-cli", "--version"))("Octave", () => {
  test.each(["-v6", "-v7", "-hdf5", "-text", "-text -zip"])("save %s", (format) => {
    const script = `A = [0 3; -3 0]; B = single(A); C = A * (1 + 2i); I = int16(A); P = cat(3, A, 2 * A);
      S = sparse(C); Z = sparse(2, 2); beta = 2; k = [1 2 4]; mask = A > 0; none = []; s.a = ["a"; "b"; "c"]; s.H = A; text = ["ab"; "cd"];
      unknown = [1 NA]; y = A;
      save ${format} workspace.out`;
    expect(run("octave-cli", ["--quiet", "--eval", script]).status).toBe(0);
    expect(
      named("workspace.out")
        .map((line) => line.replace(/^s[./]/, ""))
        .sort(),
    ).toEqual([
      "A = 3",
      "B = 3",
      "C = 3+6j",
      "H = 3",
      "I = 3",
      "P = 3",
      "P = 6",
      "S = 3+6j",
      "Z = 0",
      "y = 3",
    ]);
    const { stderr } = ltlt(["pfaffian", "workspace.out"]);
    expect(stderr.match(/\w+(?=" is skipped)/g)).toEqual(["mask", "text"]);
  });
});

describe.skipIf(lacks("/usr/bin/python3", "-c", "import h5py"))("h5py", () => {
  beforeAll(() => {
    expect(run("/usr/bin/python3", [inRepository("apps/cli/test/write-with-h5py.py")]).stderr).toBe(
      "",
    );
  }, 60_000);

  test("every element type is read, and parameters are skipped", () => {
    expect(pfaffians(["types.h5"]).map(({ pfaffian }) => pfaffian)).toEqual([
      ...Array(3).fill("1+2j"),
      ...Array(9).fill("3"),
    ]);
    expect(named("types.h5", "--member", "real/<i8", "--exact")).toEqual(["real/<i8 = 3"]);
  });

  test("stacks, compressed and larger than a slab", () => {
    expect(named("stack.h5")).toEqual([1, 2, 3, 4, 5, 6].map((k) => `H = ${k}`));
    expect(named("large.h5", "--transpose")).toEqual(["H = 1", "H = 2"]);
  });

  test("the two parts may have any common name and type, and what is skipped is named", () => {
    expect(named("parts.h5")).toEqual([0, 1, 2, 3].map((k) => `Z${k} = 1+2j`));
    const { stderr } = ltlt(["pfaffian", "parts.h5", fixture("vector-of-matrices.jld2")]);
    expect(stderr.match(/\w+(?=" is skipped)/g)).toEqual(["mask", "points", "Hs"]);
  });

  test("a group is a sparse matrix by rows or by columns, and a guess gets a warning", () => {
    expect(named("groups.h5")).toEqual(["bare = 3", "csc = -3", "csr = 3"]);
    expect(ltlt(["pfaffian", "groups.h5"]).stderr).toMatch(/^.*"bare" names no format.*\n$/);
  });

  test("MATLAB's version 7.3 is read by columns", () => {
    expect(named("v73.mat")).toEqual([
      "A = 3",
      "C = 1+2j",
      "P = 4",
      "P = 5",
      "S = 7",
      "cells{1} = 6",
    ]);
  });

  test.skipIf(process.platform !== "linux")(
    "under a limit on addresses, the error's advice works",
    () => {
      const args = [
        "-c",
        'ulimit -v 4000000; exec "$@"',
        "sh",
        process.execPath,
        MAIN,
        "pfaffian",
        "stack.h5",
      ];
      const [, NODE_OPTIONS] = run("sh", args).stderr.match(/NODE_OPTIONS=(\S+) \[TOO_LARGE\]\n$/);
      expect(run("sh", args, { env: { NODE_OPTIONS } }).stdout).toContain("Pf = 6 ");
    },
  );

  test("a vector alone is a right side", () => {
    expect(ltlt(["solve", save("three.json", pair(3)), "right.h5"]).stdout).toBe("-2\n1\n");
  });

  test.each([
    ["claims.h5", /largest order.*TOO_LARGE/],
    ["lzf.h5", /filter LZF.*BAD_FILE/],
    [fixture("claims-references.h5"), /references.*TOO_LARGE/],
    ["shared-lists.h5", /references.*TOO_LARGE/],
    ["loop.h5", /nested over.*BAD_FILE/],
    ["last-axis.npy", /stack along its last axis.*SHAPE/],
  ])("%s is refused in one line", (name, message) => {
    const { stderr } = ltlt(["pfaffian", name]);
    expect([stderr.split("\n").length, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  test("mutated files give results or errors of one line, and leave the next file alone", () => {
    const [random, bytes] = [new Random(1), readFileSync(join(folder, "small.h5"))];
    const used = [...bytes.keys()].filter((at) => bytes[at] || bytes[at - 1]);
    const names = Array.from({ length: 400 }, (_, k) => {
      const mutated = Buffer.from(
        k % 20 ? bytes : bytes.subarray(0, 9 + random.below(bytes.length)),
      );
      for (let count = k % 4; count >= 0; count--)
        mutated[used[random.below(used.length)]] = random.below(256);
      return save(`mutated-${k}.h5`, mutated);
    });
    const { stdout, stderr } = ltlt(["pfaffian", ...names, "v73.mat"], { timeout: 100_000 });
    expect(stdout).toMatch(/v73.mat\[5\].*Pf = 6 /);
    const lines = stderr.trimEnd().split("\n");
    expect(lines.length).toBeGreaterThan(100);
    expect(
      lines.filter(
        (line) =>
          !/^ltlt: (mutated|v73).*(warning: .*|\[(BAD_FILE|TOO_LARGE|NOT_SKEW|NOT_FINITE|SHAPE)\])$/.test(
            line,
          ),
      ),
    ).toEqual([]);
  });
});
