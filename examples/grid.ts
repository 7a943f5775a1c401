import { PlanarGraph } from "@ltlt/planar";
import { checkCounts, seededRandom } from "./support";

/** The square lattice with open edges. Site (x, y) is number y·width + x. */
export function grid(
  width: number,
  height: number,
): { graph: PlanarGraph; from: number[]; to: number[] } {
  checkCounts({ width, height });
  const [sites, from, to] = [width * height, [] as number[], [] as number[]];
  for (let site = 0; site < sites; site++) {
    for (const other of (site + 1) % width > 0 ? [site + 1, site + width] : [site + width]) {
      if (other >= sites) continue;
      from.push(site);
      to.push(other);
    }
  }
  return { graph: PlanarGraph.fromEdges(sites, from, to), from, to };
}

/** J = −1 for this share of the edges, at random, and 1 for the others. */
export function randomBonds({ edgeCount }: PlanarGraph, share: number, seed: number): number[] {
  const random = seededRandom(seed);
  return Array.from({ length: edgeCount }, () => (random() < 1 - share ? 1 : -1));
}
