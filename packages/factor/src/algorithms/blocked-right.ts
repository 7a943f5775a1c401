import { rank2, sandwich } from "../flame/steps";
import type { PanelAlgorithm, Workspace } from "../flame/workspace";

/**
 * The blocked right-looking algorithm, variant 1. The panel's last Gauss transform does not fit
 * the sandwich, and costs a second pass over the trailing matrix.
 *
 * Invariant 1: every Gauss transform computed so far has been applied to the trailing matrix.
 */
export function blockedRight(f: Workspace, blockSize: number, factorPanel: PanelAlgorithm): void {
  for (const { panel, first, next } of f.traverse(f.columns, blockSize)) {
    factorPanel(f, panel, first + 1);
    sandwich(f, first + 1, next);
    rank2(f, next);
    f.retire(next);
  }
}
