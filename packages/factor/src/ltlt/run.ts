import type { Block } from "@ltlt/kernels/internal";
import { BLOCKED, isUnblocked, UNBLOCKED } from "../algorithms";
import { rank2 } from "../flame/steps";
import type { Workspace } from "../flame/workspace";
import type { Plan } from "./options";

/** Factors the workspace by the plan. A first column of L is one more Gauss transform, applied first. */
export function factor(
  f: Workspace,
  { algorithm, blockSize, panel }: Plan,
  firstColumn?: Block,
): void {
  if (firstColumn) rank2(f, 0, f.order, firstColumn);
  if (isUnblocked(algorithm)) UNBLOCKED[algorithm](f, f.columns, 0);
  else BLOCKED[algorithm](f, blockSize, UNBLOCKED[panel]);
  f.settle(f.X);
}
