import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { claimsOf } from "../src/claims";
import { judge } from "../src/judge";
import { modelOf } from "../src/model";
import { race, spread } from "../src/race";

afterEach(() => vi.restoreAllMocks());

const RULES = { samples: 3, threads: 1 };

test("contenders alternate, and only their runs are on the clock", () => {
  let [clock, log] = [0, ""];
  vi.spyOn(performance, "now").mockImplementation(() => clock);
  const spend = (milliseconds) => () => {
    clock += milliseconds;
  };
  const entry = (name, milliseconds, more) => ({
    name,
    baseline: "b",
    prepare: spend(700),
    run() {
      log += name;
      clock += milliseconds;
    },
    check: spend(900),
    ...more,
  });
  const [a, b] = race([entry("a", 500, { flops: 1e9 }), entry("b", 1000, { items: 4 })], RULES);
  expect(log).toBe("abababab");
  expect(a).toMatchObject({ median: 0.5, samples: 3, gflops: 2, ratio: 2 });
  expect(b).toMatchObject({ median: 0.25, gflops: null, ratio: 1 });
});

test("a wrong answer yields no time", () => {
  const wrong = { name: "guess", run: () => 7, check: (answer) => expect(answer).toBe(8) };
  expect(() => race([wrong], RULES)).toThrow("guess gave a wrong answer");
});

test("the spread is the quartiles", () => {
  expect(spread([100, 3, 1, 4, 2])).toEqual({ median: 3, low: 2, high: 4, samples: 5 });
  expect(spread([1, 2]).median).toBe(1.5);
});

const CASE = { size: 2048, dtype: "float64", backend: "native", threads: 1 };

test("targets are met, missed or not measured", () => {
  const verdicts = judge([
    { ...CASE, suite: "pfaffian", name: "logPfaffian", ratio: 1.2, threads: 3 },
    { ...CASE, suite: "pfaffian", name: "logPfaffian", ratio: 1.1 },
    { ...CASE, suite: "gemm", name: "gemm", ratio: 1.25 },
    { ...CASE, suite: "inverse", name: "ltlt + inverse", ratio: null },
  ]);
  expect(verdicts.filter(({ status }) => status !== "not measured")).toMatchObject([
    { target: "logPfaffian ÷ ?potrf, n = 2048", value: 1.1, status: "met" },
    { target: "gemm's rate ÷ dgemm's, n = 2048", value: 0.8, status: "missed" },
  ]);
});

test("a claim compares results of one case only", () => {
  const row = (name, median, size) => ({ ...CASE, suite: "algorithms", name, median, size });
  const claims = claimsOf([row("right", 9, 32), row("right", 3, 64), row("two-step", 2, 64)]);
  expect(claims).toMatchObject([{ faster: "two-step", slower: "right", size: 64, speedup: 1.5 }]);
});

test("the committed results cover every target", () => {
  const report = JSON.parse(readFileSync(new URL("../results.json", import.meta.url), "utf8"));
  expect(report.failures).toEqual([]);
  expect(judge(report.results).filter(({ value }) => value === null)).toEqual([]);
});

test("the model adds the serial time to each job's last end", () => {
  // On two cores the first job ends at 3 + 2, and the second at 4. So 20 − 13 are serial.
  const jobs = [[4, 3, 2], [4]];
  expect(modelOf(jobs, 20, 2, 16)).toEqual({
    cores: 2,
    serialShare: 7 / 16,
    longestChain: 15 / 16,
    speedup: 1,
  });
});
