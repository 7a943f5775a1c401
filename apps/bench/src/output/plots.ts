import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { describeCase, groupBy, type Library, type Result } from "../report";
import { SUITES } from "../suites";
import { formatMedian } from "./text";

const COLOURS: Record<Library, string> = {
  ltlt: "#3b6fd4",
  OpenBLAS: "#8c8c8c",
  PFAPACK: "#e08a2e",
  CHOLMOD: "#8c8c8c",
  FLINT: "#8c8c8c",
  SciPy: "#8c8c8c",
  Node: "#8c8c8c",
};

/** The text of an SVG file for each suite. */
export function plotsOf(results: readonly Result[]): [suite: string, svg: string][] {
  return [...groupBy(results, ({ suite }) => suite)].map(([suite, rows]) => [
    suite,
    barChart(SUITES[suite].summary, rows),
  ]);
}

/** A bar for each result, relative to its baseline if there is one, with its quartiles. */
function barChart(title: string, results: readonly Result[]): string {
  const compared = results.filter(({ ratio }) => ratio !== null);
  const rows = compared.length > 0 ? compared : results;
  const baselines = new Set(compared.map(({ baseline }) => baseline));
  const { unit } = rows[0];
  const scaled = (key: "low" | "median" | "high") => (row: Result) =>
    row.ratio && row.median ? (row[key] * row.ratio) / row.median : row[key];
  const y = (row: Result): string => `${describeCase(row)}: ${row.name}`;
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 960,
    height: 90 + 22 * rows.length,
    marginTop: 40,
    marginLeft: 420,
    marginRight: 80,
    marginBottom: 45,
    x: { grid: true, label: [unit, [...baselines].join(" or ")].filter(Boolean).join(" ÷ ") },
    y: { domain: rows.map(y), label: null },
    marks: [
      Plot.text([title], { frameAnchor: "top-left", dx: -400, dy: -28, fontWeight: "bold" }),
      Plot.barX(rows, { x: scaled("median"), y, fill: ({ library }: Result) => COLOURS[library] }),
      Plot.ruleY(rows, { x1: scaled("low"), x2: scaled("high"), y }),
      Plot.text(rows, { x: scaled("high"), y, text: formatMedian, textAnchor: "start", dx: 6 }),
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: black; font-size: 12px");
  return `${svg.outerHTML}\n`;
}
