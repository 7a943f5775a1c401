import Table from "cli-table3";
import type { Provenance } from "../provenance";
import { describeCase, groupBy, type Report, type Result } from "../report";
import { SUITES } from "../suites";

function threeDigits(value: number | null): string {
  if (value === null) return "";
  return Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

export function formatMedian({ median, unit }: Result): string {
  if (unit === "bytes") return `${threeDigits(median / 2 ** 20)} MiB`;
  if (median >= 1) return `${threeDigits(median)} s`;
  return median >= 1e-3 ? `${threeDigits(median * 1e3)} ms` : `${threeDigits(median * 1e6)} µs`;
}

export function formatHeader({ machine, versions }: Provenance): string {
  const blas = versions.openblas && `OpenBLAS ${versions.openblas}, core ${versions.openblasCore}`;
  const parts = [machine.cpu, `${machine.cores} cores`, `Node ${versions.node}`, blas];
  return parts.filter(Boolean).join("; ");
}

export function formatReport({ results, claims, targets }: Report): string {
  const sections = [...groupBy(results, ({ suite }) => suite)].map(([suite, rows]) =>
    table(
      `${suite}: ${SUITES[suite].summary}`,
      ["case", "name", "median", "spread", "GFLOP/s", "ratio"],
      [...groupBy(rows, describeCase).values()].flatMap((group) => group.map(resultCells)),
    ),
  );
  const models = results.flatMap((row) =>
    (row.models ?? []).map(({ cores, serialShare, longestChain, speedup }) => [
      `${row.name}, n = ${row.size}, ${row.instructionSet}`,
      String(cores),
      ...[serialShare, longestChain, speedup].map(threeDigits),
    ]),
  );
  if (models.length > 0) {
    const head = ["call", "cores", "serial share", "longest chain", "speed-up"];
    sections.push(table("A model, not a measurement: what the tasks allow", head, models));
  }
  if (claims.length > 0) {
    const rows = claims.map((row) => [
      row.claim,
      `${row.slower} ÷ ${row.faster}`,
      describeCase(row),
      threeDigits(row.speedup),
    ]);
    sections.push(table("The paper's claims", ["claim", "times", "case", "speed-up"], rows));
  }
  if (targets.length > 0) {
    const rows = targets.map(({ target, bound, limit, value, status }) => [
      target,
      `${bound} ${limit}`,
      threeDigits(value),
      status,
    ]);
    sections.push(table("Targets", ["target", "limit", "measured", "status"], rows));
  }
  return sections.join("\n");
}

function resultCells(row: Result, place: number): string[] {
  const { name, n, size, median, low, high, samples, baseline, ratio } = row;
  return [
    place === 0 ? describeCase(row) : "",
    n === size ? name : `${name} (${n})`,
    formatMedian(row),
    samples > 1 ? `±${((50 * (high - low)) / median).toFixed(1)}%` : "",
    threeDigits(row.gflops),
    baseline === null || baseline === name ? "" : `${threeDigits(ratio)} × ${baseline}`,
  ];
}

function table(title: string, head: string[], rows: string[][]): string {
  const drawn = new Table({ head, style: { head: [], border: [], compact: true } });
  drawn.push(...rows);
  return `\n${title}\n${drawn}`;
}
