import { sandwich } from "../flame/steps";
import type { PanelAlgorithm, Workspace } from "../flame/workspace";

/**
 * The fused blocked right-looking algorithm, variant 2a. It delays each panel's last Gauss
 * transform, which then joins the next sandwich: one pass over the trailing matrix per panel.
 *
 * Invariant 2a: the trailing matrix lacks only the latest Gauss transform.
 */
export function fused2a(f: Workspace, blockSize: number, factorPanel: PanelAlgorithm): void {
  for (const { panel, first, next } of f.traverse(f.columns, blockSize)) {
    factorPanel(f, panel, first);
    sandwich(f, first, next);
    f.retire(next);
  }
}
