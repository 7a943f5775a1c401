import { axpy, type Block, gemv, scale, scratch, skr2k, withScratch } from "@ltlt/kernels/internal";
import { negate } from "@ltlt/matrix/internal";
import { range, through } from "../flame/ranges";
import type { PanelAlgorithm, Workspace } from "../flame/workspace";

/**
 * Wimmer's blocked algorithm. Every other column of T makes an S with T = S − Sᵀ, so the sandwich
 * B·T·Bᵀ is the skew rank-2k update W·Yᵀ − Y·Wᵀ, where W and Y are those columns of B·T and of B.
 *
 * Invariant 1: every Gauss transform computed so far has been applied to the trailing matrix.
 */
export function blockedWimmer(f: Workspace, blockSize: number, factorPanel: PanelAlgorithm): void {
  for (const { panel, first, next } of f.traverse(f.columns, blockSize)) {
    factorPanel(f, panel, first + 1);
    withScratch(() => {
      const known = through(first + 1, next);
      const B = f.L.view(f.from(next), known);
      // Counted back from the last, so column 0 of each belongs to index `next`.
      const Y = B.everyColumn(B.columns - 1, -2);
      const W = keptColumnsOfProduct(B, f.T(known), Y.columns);
      const [W1, Y1] = [W, Y].map((A) => A.view(range(1, A.rows), range(0, A.columns)));
      const below = f.from(next + 1);

      const x = f.X.column(next, below);
      gemv(-1, W1, Y.row(0), x);
      gemv(1, Y1, W.row(0), x);
      // With x in W, the update also applies the panel's last Gauss transform.
      axpy(1, x, W1.column(0));
      skr2k(-1, W1, Y1, 1, f.X.view(below, below));
    });
    f.retire(next);
  }
}

/** Column c of B·T is τ[c]·B[:, c+1] − τ[c−1]·B[:, c−1]. */
function keptColumnsOfProduct(B: Block, tau: Block, count: number): Block {
  const W = scratch(B.dtype, B.rows, count);
  scale(W, 0);
  for (let k = 0, c = B.columns - 1; k < count; k++, c -= 2) {
    if (k > 0) axpy(tau.get(c), B.column(c + 1), W.column(k));
    if (c > 0) axpy(negate(tau.get(c - 1)), B.column(c - 1), W.column(k));
  }
  return W;
}
