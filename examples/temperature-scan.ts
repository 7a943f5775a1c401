// The energy and entropy of a ferromagnet and a ±J glass against temperature, as a plot.
// All the models share one graph, and so its embedding and the analysis of its matrix.
import { writeFileSync } from "node:fs";
import { IsingModel } from "@ltlt/planar";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { grid, randomBonds } from "./grid";
import { checkCounts, command } from "./support";

const HOTTEST = 4;

const defaults = { side: 32, steps: 20, seed: 1, output: "temperature-scan.svg" };
command(import.meta.url, defaults, ({ side, steps, seed, output }) => {
  checkCounts({ side, steps });
  const { graph } = grid(side, side);
  const points = Object.entries({ ferromagnet: 0, glass: 0.5 }).flatMap(([name, share]) => {
    const bonds = randomBonds(graph, share, seed);
    return Array.from({ length: steps }, (_, step) => {
      const T = (HOTTEST * (step + 1)) / steps;
      const model = new IsingModel(
        graph,
        bonds.map((J) => J / T),
      );
      const energy =
        model.bondCorrelations().reduce((sum, c, k) => sum - bonds[k] * c, 0) / side ** 2;
      const entropy = model.logPartition() / side ** 2 + energy / T;
      console.log(
        `${name}, T = ${T.toFixed(2)}: energy ${energy.toFixed(6)}, entropy ${entropy.toFixed(6)}`,
      );
      return Object.entries({ energy, entropy }).map(([what, value]) => ({ name, T, what, value }));
    }).flat();
  });

  const curve = { x: "T", y: "value", fx: "what", z: "name" };
  const plot = Plot.plot({
    document: parseHTML("<html></html>").document,
    style: { background: "white" },
    y: { label: "per spin", grid: true },
    fx: { label: null },
    marks: [
      Plot.line(points, { ...curve, stroke: "name", marker: "dot" }),
      Plot.text(
        points.filter(({ what }) => what === "energy"),
        Plot.selectFirst({ ...curve, text: "name", fill: "name", textAnchor: "start", dy: -10 }),
      ),
    ],
  });
  plot.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  writeFileSync(output, plot.outerHTML);
  console.log(`wrote ${output}`);
});
