import { multiply, STRICTLY_LOWER } from "@ltlt/kernels/internal";
import { storedColumns } from "../flame/steps";
import type { PanelAlgorithm, Workspace } from "../flame/workspace";

/**
 * The blocked left-looking algorithm. It cannot pivot: a panel is updated as a whole, before it is
 * known which columns pivoting would bring into it.
 *
 * Invariant 3: the trailing matrix is as it came.
 */
export function blockedLeft(f: Workspace, blockSize: number, factorPanel: PanelAlgorithm): void {
  for (const { panel, first } of f.traverse(f.columns, blockSize)) {
    // X[a:, a:e] −= L[a:, 0..a]·T(0, a)·L[a:e, 0..a]ᵀ
    const [rows, known] = [f.from(first), storedColumns(0, first)];
    const [A, B] = [f.L.view(rows, known), f.L.view(panel, known).transposed()];
    multiply({ alpha: -1, A, tau: f.T(known), B }, 1, f.X.view(rows, panel), STRICTLY_LOWER);
    factorPanel(f, panel, first);
  }
}
