import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { loadOpenBlas } from "../src/peers/openblas";
import { SUITES } from "../src/suites";

const MAIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "ltlt-bench-test-"));
const json = join(folder, "results.json");
afterAll(() => rmSync(folder, { recursive: true }));

function bench(words, ...more) {
  const args = [MAIN, "--samples", "1", "--json", json, ...words.split(" "), ...more];
  return spawnSync(process.execPath, args, { encoding: "utf8" });
}

function reportOf({ status, stderr }) {
  expect(status, stderr).toBe(0);
  return JSON.parse(readFileSync(json, "utf8"));
}

test("every suite runs without OpenBLAS, and gives a table, JSON and a plot", () => {
  const plots = join(folder, "plots");
  const run = bench("--suites all --sizes 6 --no-openblas --plots", plots);
  const report = reportOf(run);
  const suites = Object.keys(SUITES);
  expect(run.stdout).toContain("OpenBLAS is not loaded");
  expect([...new Set(report.results.map(({ suite }) => suite))]).toEqual(suites);
  expect(report.claims).toHaveLength(7);
  expect(report.command).not.toContain(folder);
  expect(readdirSync(plots).sort()).toEqual(suites.map((suite) => `${suite}.svg`).sort());
  for (const { suite, name } of report.results) {
    expect(run.stdout).toContain(name);
    expect(readFileSync(join(plots, `${suite}.svg`), "utf8")).toContain(name);
  }
});

test.runIf(process.env.LTLT_REQUIRE_TOOLS || loadOpenBlas())("OpenBLAS passes the checks", () => {
  const words = "--suites pfaffian,inverse,updater --sizes 10 --types float64,complex64";
  const { results, versions, notes } = reportOf(bench(words));
  expect(versions.openblasCore).toMatch(/\w/);
  expect(notes).toContain("The updater suite does not run in complex64.");
  expect(results.filter(({ library }) => library === "OpenBLAS").map(({ name }) => name)).toEqual([
    ...["dpotrf", "dgemm", "cpotrf", "cgemm"],
    ...["dgetrf + dgetri", "cgetrf + cgetri", "dgemv + 2 dger"],
  ]);
});

test.each([
  ["--suites nothing", "Expected one of pfaffian"],
  ["--sizes 7", "even order"],
  ["--threads 0", "positive integer"],
  ["--report --sizes 8", "cannot be used with"],
  ["--suites band --types float32", "nothing to run"],
  ["--pfapack ./absent.so", "cannot load PFAPACK from ./absent.so"],
  ["--json .", "is a folder"],
])("%s is refused", (words, message) => {
  const { status, stderr } = bench(words);
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain("    at ");
});
