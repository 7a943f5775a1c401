import { axpy } from "@ltlt/kernels/internal";
import { multiply, negate } from "@ltlt/matrix/internal";
import type { Range } from "../flame/ranges";
import { applyPending, eliminate, rank2 } from "../flame/steps";
import type { Workspace } from "../flame/workspace";

/**
 * The two-step right-looking algorithm (Wimmer's, completed to give all of L and T), n³/3 flops.
 * A Gauss transform leaves the next column as it is, so two can be computed before any update,
 * and their two rank-2 updates add up to one.
 *
 * Invariant 1: every Gauss transform computed so far has been applied to the trailing matrix.
 */
export function twoStep(f: Workspace, panel: Range, pending: number): void {
  applyPending(f, panel, pending);
  for (const { first: j } of f.traverse(panel, 2)) {
    const k = j + 2;
    eliminate(f, j);
    if (j + 1 < panel.end) eliminate(f, j + 1);
    if (k >= panel.end) continue;
    rank2(f, k, panel.end);

    // X[k+1:, k] += τ[j+1]·(L[k+1:, j+1] − L[k, j+1]·L[k+1:, k])
    const [below, tau] = [f.from(k + 1), f.tau.get(j + 1)];
    axpy(tau, f.L.column(j + 1, below), f.X.column(k, below));
    axpy(negate(multiply(tau, f.L.get(k, j + 1))), f.L.column(k, below), f.X.column(k, below));
  }
}
