import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import report from "../../bench/results.json";
import type { Report } from "../../bench/src/report";
import { plots } from "../.vitepress/theme/performance/curves";

const TITLE = "ltlt's time ÷ the peer's: below 1, ltlt is the faster";
const RATIOS = [0.1, 0.2, 0.5, 1, 2, 5];
const CURVES: Record<string, { label: string; colour: string }> = {
  "logPfaffian ÷ dpotrf": { label: "logPfaffian ÷\nOpenBLAS Cholesky", colour: "#6b6b6b" },
  "logPfaffian ÷ dskpfa": { label: "logPfaffian ÷\nPFAPACK", colour: "#d1495b" },
  "pfaffianBatch ÷ dskpfa": { label: "pfaffianBatch ÷\nPFAPACK", colour: "#00798c" },
};

/** The performance page's first plot, as SVG, with the names that a newcomer knows. */
export function speedPicture(): string {
  const points = plots(report as Report).pfaffians;
  const curves = Object.entries(CURVES).flatMap(([name, { label, colour }]) => {
    const curve = points.filter((point) => point.curve === name);
    if (curve.length === 0) throw new Error(`the bench's report has no ${name}`);
    const place = { x: "order", y: "ratio" };
    // The batch's curve ends among the others, so its name goes below it.
    const isBatch = name.startsWith("pfaffianBatch");
    const lowest = Math.min(...curve.map(({ ratio }) => ratio));
    const anchor = isBatch ? [{ ...curve[0], ratio: lowest }] : curve.slice(-1);
    const text = { text: () => label, textAnchor: "start", dx: 9, dy: isBatch ? 22 : 0 } as const;
    return [
      Plot.line(curve, { ...place, stroke: colour, strokeWidth: 2, marker: "dot" }),
      Plot.text(anchor, { ...place, ...text, fill: colour }),
    ];
  });
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 520,
    height: 300,
    marginTop: 36,
    marginRight: 140,
    marginBottom: 42,
    x: {
      type: "log",
      base: 2,
      ticks: [4, 16, 64, 256, 1024, 4096],
      tickFormat: String,
      label: "Order",
      labelAnchor: "center",
      labelArrow: "none",
    },
    y: {
      type: "log",
      ticks: RATIOS,
      tickFormat: "~g",
      label: TITLE,
      labelArrow: "none",
      insetTop: 8,
    },
    // The faint rules also stretch the axis over all its ticks.
    marks: [Plot.ruleY(RATIOS, { strokeOpacity: 0.1 }), Plot.ruleY([1]), ...curves],
  });
  svg.setAttribute("aria-label", TITLE);
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: black; font-size: 13px");
  return `${svg.outerHTML}\n`;
}
