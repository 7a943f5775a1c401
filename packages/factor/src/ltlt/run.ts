import type { Block } from "@ltlt/kernels/internal";
import { BLOCKED, isUnblocked, UNBLOCKED, type UnblockedAlgorithm } from "../algorithms";
import { rank2, updateAndEliminate } from "../flame/steps";
import type { PanelAlgorithm, Workspace } from "../flame/workspace";
import type { Plan } from "./options";

/** Factors the workspace by the plan. A first column of L is one more Gauss transform, applied first. */
export function factor(
  f: Workspace,
  { algorithm, blockSize, panel }: Plan,
  firstColumn?: Block,
): void {
  if (firstColumn) rank2(f, 0, f.order, firstColumn);
  if (isUnblocked(algorithm)) unblocked(algorithm)(f, f.columns, 0);
  else BLOCKED[algorithm](f, blockSize, unblocked(panel));
  f.settle(f.X);
}

/** While nobody watches its iterations, the loop of `left` runs inside a kernel, with the same steps. */
const leftAtOnce: PanelAlgorithm = (f, panel, pending) =>
  f.isWatched ? UNBLOCKED.left(f, panel, pending) : updateAndEliminate(f, panel, pending);

function unblocked(name: UnblockedAlgorithm): PanelAlgorithm {
  return name === "left" ? leftAtOnce : UNBLOCKED[name];
}
