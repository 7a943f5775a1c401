import {
  type Block,
  copy,
  LOWER,
  multiply,
  scale,
  scratch,
  solveTriangular,
  withScratch,
} from "@ltlt/kernels/internal";
import { re, TRAITS } from "@ltlt/matrix/internal";

const BLOCK = 64;

/**
 * Q := H₀·H₁·…, in a matrix of zeros, for the reflectors that `reflectColumns` has left in X. A block of
 * them is I − V·U⁻¹·Vᴴ, where U is the upper triangle of Vᴴ·V with 1/β on its diagonal. The last block
 * comes first, so that each meets a trailing part of Q alone.
 */
export function accumulate(X: Block, betas: Block, Q: Block): void {
  const { dtype, rows: n } = X;
  for (let j = 0; j < n; j++) Q.set(j, j, 1);
  for (let end = betas.rows; end > 0; end -= BLOCK) {
    const first = Math.max(0, end - BLOCK);
    const [width, size] = [end - first, n - first - 1];
    withScratch(() => {
      const [V, U, dots] = [
        scratch(dtype, size, width),
        scratch(dtype, width, width),
        scratch(dtype, width, size),
      ];
      scale(V, 0);
      copy(X.part(first + 1, first, size, width), V, LOWER);
      const trailing = Q.part(first + 1, first + 1, size, size);
      for (let c = 0; c < width; c++) if (re(betas.get(first + c)) === 0) V.set(c, c, 0);
      const Vh = conjugated(V).transposed();
      multiply({ alpha: 1, A: Vh, B: V }, 0, U);
      for (let c = 0; c < width; c++) U.set(c, c, 1 / (re(betas.get(first + c)) || 1));
      multiply({ alpha: 1, A: Vh, B: trailing }, 0, dots);
      solveTriangular(U, { isUpper: true, isUnit: false }, V);
      multiply({ alpha: -1, A: V, B: dots }, 1, trailing);
    });
  }
}

/** V itself if it is real, and else a scratch copy. */
function conjugated(V: Block): Block {
  if (TRAITS[V.dtype].parts === 1) return V;
  const result = scratch(V.dtype, V.rows, V.columns);
  copy(V, result);
  const { data } = result.store;
  for (let c = 0; c < V.columns; c++) {
    const end = 2 * result.position(V.rows, c);
    for (let at = 2 * result.position(0, c) + 1; at < end; at += 2) data[at] = -data[at];
  }
  return result;
}
