// `ltlt pfaffian - --json`, as a running program uses it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { writeMatrix } from "@ltlt/io";
import { expect, test } from "vitest";
import { inRepository, lacks, MAIN, pair, pfaffians, run } from "./helpers";

const npy = (A) => Buffer.concat([...writeMatrix(A, "npy")]);
const retyped = (descr) =>
  Buffer.from(npy(pair(1)).toString("latin1").replace("'<f8', ", descr), "latin1");
const outcome = ({ pfaffian, code }) => pfaffian ?? code;

const EXCHANGES = [
  [npy(pair(1)), "1"],
  ["[[0, 2], [-2, 0]]\n", "2"],
  ["[]\n", "1"],
  ["[[0, 1], [1, 0]]\n", "NOT_SKEW"],
  ["[[0, 1], [-1]]\n", "SHAPE"],
  ["[[0, 1], [-1, 0]\n", "BAD_FILE"],
  ["[[0, 1],\n", "BAD_FILE"],
  ['{"note": "]] \\" [", "H": [[0, 3], [-3, 0]]} # [\n', "3"],
  ['{"beta": 2}\n', "BAD_FILE"],
  ["no matrix\n", "BAD_FILE"],
  ["\n[[0, 4],\n [-4, 0]]\n", "4"],
  [npy([[1, 2]]), "SHAPE"],
  [retyped("'<U2', "), "BAD_FILE"],
  ["[[0, 5], [-5, 0]]\n", "5"],
  [retyped("'|O',  "), "BAD_FILE"],
  [npy(pair(Number.NaN)), "NOT_FINITE"],
  [npy(pair(6)), "6"],
];

test.each([0, 1, 5])(
  "from request %i on, each is answered before the next is sent",
  async (first) => {
    const child = spawn(process.execPath, [MAIN, "pfaffian", "-", "--json"]);
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const exchanges = EXCHANGES.slice(first).filter((_, at) => first < 5 || at !== 1);
    for (const [index, [request, expected]] of exchanges.entries()) {
      child.stdin.write(request);
      const answer = JSON.parse((await lines.next()).value);
      expect([answer.index, outcome(answer)]).toEqual([index, expected]);
    }
    child.stdin.end();
    expect([await once(child, "close"), (await lines.next()).done]).toEqual([[1, null], true]);
  },
);

test("requests that are sent together get the same answers", () => {
  const exchanges = [["no matrix\n", "BAD_FILE"], ...EXCHANGES.slice(1)];
  const input = Buffer.concat(exchanges.map(([request]) => Buffer.from(request)));
  expect(pfaffians(["-"], { input }).map(outcome)).toEqual(exchanges.map(([, answer]) => answer));
});

test.each([
  "A title\n0,3\n-3,0\n",
  "A = [0 3\n-3 0]",
  JSON.stringify({ H: pair(3) }, null, 2),
  "{{0, 3},\n{-3, 0}}",
  "```json\n[[0, 3], [-3, 0]]\n```",
  Buffer.from("[[0, 3],\n[-3, 0]]", "utf16le"),
])("other input is read as from a file (%#)", (input) => {
  expect(pfaffians(["-"], { input }).map(outcome)).toEqual(["3"]);
});

test.skipIf(lacks("/usr/bin/python3", "-c", "import numpy"))("the example for Python", () => {
  const script = inRepository("examples/from-python.py");
  const { status, stdout } = run("/usr/bin/python3", [script, process.execPath, MAIN]);
  expect([status, ...stdout.trimEnd().split("\n")]).toEqual([
    0,
    "Pf(A) = 8",
    expect.stringMatching(/^Pf\(iA\) = -8[+-]0j$/),
    expect.stringContaining("not skew-symmetric"),
    "Pf(A/2) = 2",
  ]);
});
