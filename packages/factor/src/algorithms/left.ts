import type { Range } from "../flame/ranges";
import { eliminate, updateColumn } from "../flame/steps";
import type { Workspace } from "../flame/workspace";

/**
 * The unblocked left-looking algorithm (Aasen), n³/3 flops. A column is updated only once it has
 * been swapped into place, so this is the one algorithm that can pivot within a panel.
 *
 * Invariant 3: the trailing matrix is as it came, but for the swaps.
 */
export function left(f: Workspace, panel: Range, pending: number): void {
  for (const { first: j } of f.traverse(panel, 1)) {
    updateColumn(f, pending, j);
    eliminate(f, j);
  }
}
