import { range } from "../flame/ranges";
import { eliminate, sandwich } from "../flame/steps";
import type { PanelAlgorithm, Workspace } from "../flame/workspace";

/**
 * The fused blocked right-looking algorithm, variant 2b. It runs one Gauss transform ahead of
 * variant 1, so its panels lie one column further on.
 *
 * Invariant 2b: as invariant 1, but one more Gauss transform is computed and not yet applied.
 */
export function fused2b(f: Workspace, blockSize: number, factorPanel: PanelAlgorithm): void {
  if (f.order > 1) eliminate(f, 0);
  for (const { panel, first, next } of f.traverse(range(1, f.columns.end), blockSize)) {
    factorPanel(f, panel, first);
    sandwich(f, first, next);
    f.retire(next);
  }
}
