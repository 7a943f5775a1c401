import { DimerModel } from "@ltlt/planar";
import { latticeOf } from "../lattice";

/** Square (x, y) is number y·side + x. */
export interface Board {
  readonly side: number;
  readonly squares: readonly number[];
  readonly shows: "tiling" | "probabilities";
}

/** A domino of the tiling, or else a place for one, with its probability. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly probability?: number;
}

export interface Tilings {
  /** The logarithm of their number; −Infinity if there is none. */
  readonly logCount: number;
  readonly links: readonly Link[];
}

export function tilingsOf({ side, squares, shows }: Board): Tilings {
  const { graph, links } = latticeOf(side, squares);
  const model = new DimerModel(graph);
  const logCount = model.logPartition();
  if (logCount === Number.NEGATIVE_INFINITY) return { logCount, links: [] };
  if (shows === "tiling") return { logCount, links: Array.from(model.sample(), (k) => links[k]) };
  const probabilities = model.probabilities();
  return { logCount, links: links.map((link, k) => ({ ...link, probability: probabilities[k] })) };
}
