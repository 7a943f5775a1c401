import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, lacks, logTilings, ltlt, MAIN, records, run, save } from "./helpers";

const results = (line) => {
  const { status, stdout, stderr } = ltlt([...line.split(" "), "--json"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return records(stdout);
};
const near = (value) => expect.closeTo(value, 6);

/** Two columns, counted from 1. */
function boardEdges(side) {
  const lines = [];
  for (let v = 1; v <= side * side; v++) {
    if (v % side > 0) lines.push(`${v} ${v + 1}`);
    if (v + side <= side * side) lines.push(`${v} ${v + side}`);
  }
  return lines.join("\n");
}

const chessboard = save("chessboard.txt", boardEdges(8));
const square = save("square.csv", "i,j,w\n0,1,3\n1,2,1\n2,3,1\n3,0,1\n");
const frustrated = save("frustrated.txt", "0 1 1\n1 2 1\n2 3 1\n3 0 -1\n");

test("dimers, with and without weights", () => {
  expect(ltlt(["dimers", chessboard, "--count"]).stdout).toBe(
    `${chessboard}: ln Z = ${logTilings(8, 8).toFixed(6).replace(/0+$/, "")}  count = 12988816  n = 64\n`,
  );
  const [{ samples, ...rest }] = results(`dimers ${square} --probabilities --samples 400 --seed 1`);
  const probabilities = [0.75, 0.25, 0.75, 0.25].map(near);
  expect(rest).toEqual({
    file: square,
    n: 4,
    edges: 4,
    logPartition: near(Math.log(4)),
    probabilities,
    seed: 1,
  });
  expect(new Set(samples.map(String))).toEqual(new Set(["0,2", "1,3"]));
  expect(Math.abs(samples.filter(([edge]) => edge === 0).length - 300)).toBeLessThan(35);
});

test.each(["source,target\r\n0,1\r\n1,2\r\n2,3\r\n3,0\r\n", "# a square\n1\t2\n2\t3\n3\t4\n4\t1"])(
  "%j is a square",
  (input) => {
    expect(records(ltlt(["dimers", "-", "--json"], { input }).stdout)).toMatchObject([
      { n: 4, edges: 4, logPartition: near(Math.LN2) },
    ]);
  },
);

test("a list of pairs may be longer than one chunk", () => {
  expect(results(`dimers ${save("long.txt", boardEdges(100))}`)[0].logPartition).toEqual(
    near(logTilings(100, 100)),
  );
});

test("ising scans β, and gives a ring's closed form", () => {
  const scan = results(`ising ${frustrated} --beta 0:1:3,30 --beta -2 --correlations`);
  expect(scan.map(({ beta }) => beta)).toEqual([0, 0.5, 1, 30, -2]);
  for (const { beta, logPartition, energy, correlations } of scan) {
    // Z = 16·(cosh⁴β − sinh⁴β) = 16·cosh 2β
    const bond = Math.tanh(2 * beta) / 2;
    expect([logPartition, energy]).toEqual(
      [Math.log(16 * Math.cosh(2 * beta)), -4 * bond].map(near),
    );
    expect(correlations).toEqual([bond, bond, bond, -bond].map(near));
  }
});

test("a seed repeats the samples, however the work is sharded", () => {
  const line = `ising ${frustrated} ${chessboard} --beta 0.3,0.4 --samples 3`;
  const whole = results(line);
  const shards = [0, 1, 2].flatMap((shard) => {
    ltlt(`${line} --seed ${whole[0].seed} --shard ${shard}/3 -o z{shard}.jsonl`.split(" "));
    return records(readFileSync(join(folder, `z${shard}.jsonl`), "utf8"));
  });
  expect(shards).toHaveLength(4);
  expect(shards).toEqual(expect.arrayContaining(whole));
  expect(results(line)[2].samples).not.toEqual(whole[2].samples);
});

test("a bad file or β is named, and the rest go on", () => {
  const k33 = save(
    "k33.txt",
    [0, 1, 2].flatMap((i) => [3, 4, 5].map((j) => `${i} ${j}`)).join("\n"),
  );
  const torn = save("torn.txt", "0 1 2\n1 2\n");
  const { status, stdout, stderr } = ltlt([
    "ising",
    k33,
    torn,
    frustrated,
    "--beta",
    "400,1",
    "--json",
  ]);
  expect([status, records(stdout).map(({ beta }) => beta)]).toEqual([1, [1]]);
  expect(stderr).toMatch(
    /k33.txt: .*\[NOT_PLANAR\]\n.*torn.txt: line 2.*\[BAD_FILE\]\n.*β = 400: .*\[TOO_LARGE\]\n$/,
  );
});

test("a negative weight is a fault of the file", () => {
  expect(ltlt(["dimers", frustrated])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/weights\[3\].*BAD_FILE/),
  });
});

test("a graph with no matching has no ln Z, and no sample", () => {
  const gap = save("gap.txt", "0 1\n1 3\n");
  const { stdout, stderr } = ltlt(["dimers", gap, "--count", "--json"]);
  expect(records(stdout)).toMatchObject([{ logPartition: null, count: "0" }]);
  expect(stderr).toContain("1 of the 4 vertices have no edge");
  expect(ltlt(["dimers", gap, "--samples", "1"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("[SINGULAR]"),
  });
});

test.each(["ising", "ising --beta hot", "ising --beta 0:1:1", "dimers --seed 1"])(
  "%s is wrong usage",
  (line) => {
    expect(ltlt([...line.split(" "), square])).toMatchObject({ status: 2, stdout: "" });
  },
);

test.skipIf(lacks("script", "--version"))("samples show progress on a terminal", () => {
  const command = `"${process.execPath}" "${MAIN}" dimers ${save("large.txt", boardEdges(40))} --samples 2 > tilings.txt`;
  expect(run("script", ["-qec", command, "/dev/null"]).stdout).toContain(
    "50% large.txt: sample 2 of 2…",
  );
});
