import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { board, folder, lacks, ltlt, MAIN, pair, run, save } from "./helpers";

const good = save("good.json", pair(3));
const start = (...args) => spawn(process.execPath, [MAIN, ...args], { cwd: folder });
const drafts = () => readdirSync(folder).filter((name) => name.endsWith(".tmp"));
const HUGE = "%%MatrixMarket matrix array real general\n9999999 9999999\n";

test.each([
  [["pfaffian", "absent.mtx"], 1, /absent.mtx: no such file.*BAD_FILE/],
  [["pfaffian", "."], 1, /is a folder.*BAD_FILE/],
  [["pfaffian", save("empty.csv", "")], 1, /no matrix.*BAD_FILE/],
  [["pfaffian", save("broken.csv", "0,1\n-1,o")], 1, /line 2, column 2.*BAD_FILE/],
  [["pfaffian", save("nan.csv", "0,nan\nnan,0")], 1, /NOT_FINITE/],
  [["pfaffian", save("headed.csv", "5,6\n0,1\n-1,0")], 1, /--header.*SHAPE/],
  [["pfaffian", save("huge.mtx", HUGE)], 1, /largest order.*TOO_LARGE/],
  [["pfaffian", save("half.csv", "0,.5\n-.5,0"), "--modulus", "7"], 1, /integer.*BAD_FILE/],
  [["pfaffian", good, "--member", "H"], 1, /no matrix named "H"/],
  [["inverse", save("stack.json", [pair(1), pair(2)])], 1, /holds more.*SHAPE/],
  [["inverse", good, "-o", "absent/x.csv"], 1, /absent\/x.csv: no such file/],
  [["solve", good, save("b.csv", "1\n2\n3")], 1, /b.csv: expected 2 rows.*SHAPE/],
  [["inverse", good, "-o", good], 2, /replace an input/],
  [["inverse", good, "-o", "x.txt"], 2, /--format/],
  [["solve", "-", "-"], 2, /standard input/],
  [["pfaffian", good, "--shard", "2/2"], 2, /from 0 to n−1/],
  [["pfaffian", good, "--shard", "0/2", "-o", "all.txt"], 2, /\{shard\}/],
  [["pfaffian", good, "--tolerance", "-1"], 2, /0 or more/],
  [["pfaffian", good, "--exact", "--method", "householder"], 2, /cannot be used with/],
  [["pfaffian", good, "--order", "4"], 2, /--order needs --edges/],
  [["pfaffian", good, "--max-memory", "4"], 2, /with its unit/],
  [["inverse", good, "--max-memory", "0.05K"], 1, /--max-memory.*TOO_LARGE/],
  [["pfaffian"], 2, /missing required argument/],
])("%j fails with code %i and no stack trace", (args, code, message) => {
  const { status, stdout, stderr } = ltlt(args);
  expect([status, stdout]).toEqual([code, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("info follows the environment", () => {
  const info = (LTLT_BACKEND) =>
    ltlt(["info", "--json"], { env: { LTLT_BACKEND, LTLT_THREADS: "1" } });
  expect(JSON.parse(info("wasm").stdout)).toMatchObject({ backend: "wasm", threads: 1 });
  expect(info("abacus")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("BAD_OPTION"),
  });
});

test.each(["pfaffian", "factor", "solve", "inverse", "info"])(
  "help for %s has examples",
  (name) => {
    expect(ltlt([name, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  ltlt ${name}`),
    });
  },
);

test("a result is printed while later input is still to come", async () => {
  const child = start("pfaffian", "-");
  for (const value of [11111, 22222]) {
    child.stdin.write(`${JSON.stringify(pair(value))}\n`);
    expect(String(await once(child.stdout, "data"))).toContain(`Pf = ${value} `);
  }
  child.stdin.end();
  expect(await once(child, "close")).toEqual([0, null]);
});

test("a closed pipe ends it quietly", async () => {
  const child = start("pfaffian", save("many.json", Array(50_000).fill(pair(1))));
  const errors = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([await once(child, "close"), await errors]).toEqual([[0, null], []]);
});

const onLinux = test.skipIf(process.platform !== "linux");

onLinux("an interrupt while writing leaves no file", async () => {
  const child = start("inverse", save("board.mtx", board(40, 40)), "-o", "interrupted.csv");
  const watcher = watch(folder, (_, name) => name.endsWith(".tmp") && child.kill("SIGINT"));
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  watcher.close();
  expect(readdirSync(folder)).not.toContain("interrupted.csv");
  expect(drafts()).toEqual([]);
});

onLinux("a write that fails halfway leaves no file", () => {
  const args = [process.execPath, MAIN, "inverse", save("12.mtx", board(12, 12)), "-o", "cut.npy"];
  const { status, stderr } = run("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", ...args]);
  expect([status, stderr]).toEqual([1, "ltlt: cut.npy: file too large [BAD_FILE]\n"]);
  expect(readdirSync(folder)).not.toContain("cut.npy");
  expect(drafts()).toEqual([]);
});

test.skipIf(lacks("script", "--version"))("long work shows progress on a terminal alone", () => {
  const file = save("long.mtx", board(500, 500));
  const command = `"${process.execPath}" "${MAIN}" pfaffian ${file} > result.txt`;
  expect(run("script", ["-qec", command, "/dev/null"]).stdout).toMatch(
    /computing the sparse Pfaffian of order 250000… \d+\.\d s/,
  );
  expect(ltlt(["pfaffian", file])).toMatchObject({ status: 0, stderr: "" });
});

test("an earlier output stays if no matrix could be done", () => {
  const output = save("earlier.txt", "earlier results");
  expect(ltlt(["pfaffian", "absent.csv", "-o", output]).status).toBe(1);
  expect(readFileSync(join(folder, output), "utf8")).toBe("earlier results");
});

test("--transpose reads a file that was written by columns", () => {
  expect(ltlt(["pfaffian", save("columns.csv", "0,-3\n3,0"), "--transpose"]).stdout).toContain(
    "Pf = 3 ",
  );
});

test("NOT_SKEW names a flag that passes", () => {
  for (const text of ["0,3\n0,0", "0,3\n-3.00001,0"]) {
    const file = save("nearly.csv", text);
    const [flag] = ltlt(["pfaffian", file]).stderr.match(/--(triangle|tolerance) [^)]+/);
    expect(ltlt(["pfaffian", file, ...flag.split(" ")]).stdout).toContain("Pf = 3");
  }
});

test("NOT_SKEW offers no tolerance for a symmetric matrix", () => {
  const { stderr } = ltlt(["pfaffian", save("symmetric.csv", "0,3\n3,0")]);
  expect(stderr).toContain("not skew-symmetric");
  expect(stderr).not.toContain("tolerance");
});

test.each([
  ["0,3\n0,0", ["--triangle", "lower"], "the lower triangle is empty"],
  ["0,1,2\n-1,0,3\n-2,-3,0", [], "the order is odd"],
])("the zero of %j gets a remark", (text, flags, remark) => {
  const { status, stderr } = ltlt(["pfaffian", save("zero.csv", text), ...flags]);
  expect([status, stderr]).toEqual([0, expect.stringContaining(remark)]);
});

test("gzip may be padded with zeros", () => {
  const file = save("padded.gz", Buffer.concat([gzipSync("0,3\n-3,0"), Buffer.alloc(500)]));
  expect(ltlt(["pfaffian", file]).stdout).toContain("Pf = 3 ");
});

test("the output's extension asks for JSON", () => {
  ltlt(["pfaffian", good, "-o", "by-name.json"]);
  expect(JSON.parse(readFileSync(join(folder, "by-name.json"), "utf8")).pfaffian).toBe("3");
});

test("a file in place of a command gets a suggestion", () => {
  expect(ltlt([good])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`ltlt pfaffian ${good}`),
  });
});

test.each([
  ["5,6\n0,1\n-1,0", "--header"],
  ["5,0,1\n6,-1,0", "--row-labels"],
  ["0,1,2\n-1,0,3", undefined],
  ["[[5,6],[0,1],[-1,0]]", undefined],
])("for %j, which is not square, the flag %s is suggested", (text, flag) => {
  const { stderr } = ltlt(["pfaffian", save("oblong.txt", text)]);
  expect([stderr.match(/--[\w-]+/)?.[0], stderr]).toEqual([flag, expect.stringContaining("SHAPE")]);
  if (flag) expect(ltlt(["pfaffian", "oblong.txt", flag]).stdout).toContain("Pf = 1 ");
});

test("an unexpected error is one line, and the other files go on", () => {
  const preload = `const { decode } = TextDecoder.prototype;
    TextDecoder.prototype.decode = function (...args) {
      const text = decode.apply(this, args);
      if (text.startsWith("0,7")) throw new TypeError("a\\n".repeat(9999));
      return text;
    };`;
  const args = [
    "--require",
    `./${save("fault.cjs", preload)}`,
    MAIN,
    "pfaffian",
    save("7.csv", "0,7\n-7,0"),
    good,
  ];
  const { status, stdout, stderr } = run(process.execPath, args);
  expect(stderr).toMatch(/^ltlt: 7.csv: unexpected TypeError.{0,400}\n$/);
  expect([status, stdout]).toEqual([1, expect.stringContaining("Pf = 3 ")]);
});

test.skipIf(lacks("script", "--version"))("binary output is not written to a terminal", () => {
  const command = `"${process.execPath}" "${MAIN}" inverse ${good} --format npy`;
  expect(run("script", ["-qec", command, "/dev/null"])).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^[^\0]*npy is binary[^\0]*$/),
  });
});
