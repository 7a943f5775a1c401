import type { Range } from "../flame/ranges";
import { applyPending, eliminate, rank2 } from "../flame/steps";
import type { Workspace } from "../flame/workspace";

/**
 * The unblocked right-looking algorithm (Parlett and Reid), 2n³/3 flops.
 *
 * Invariant 1: every Gauss transform computed so far has been applied to the trailing matrix.
 */
export function right(f: Workspace, panel: Range, pending: number): void {
  applyPending(f, panel, pending);
  for (const { first: j } of f.traverse(panel, 1)) {
    eliminate(f, j);
    rank2(f, j + 1, panel.end);
  }
}
