// The ±J Ising spin glass, H = −Σ J·s·s′, at any temperature: ln Z, and one exact sample.
import { IsingModel } from "@ltlt/planar";
import { grid, randomBonds } from "./grid";
import { command, seededRandom } from "./support";

command(
  import.meta.url,
  { width: 32, height: 32, beta: 1, seed: 1 },
  ({ width, height, beta, seed }) => {
    const { graph } = grid(width, height);
    const glass = new IsingModel(
      graph,
      randomBonds(graph, 0.5, seed).map((J) => beta * J),
    );
    console.log(`ln Z = ${glass.logPartition()}`);
    const spins = Array.from(glass.sample(seededRandom(~seed)), (spin) => (spin > 0 ? "+" : "-"));
    for (let y = 0; y < height; y++) console.log(spins.slice(y * width, (y + 1) * width).join(" "));
  },
);
