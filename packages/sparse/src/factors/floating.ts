import { FLOATING } from "@ltlt/factor/internal";
import {
  type Block,
  copy,
  mirrorSkew,
  multiply,
  panelBackward,
  panelForward,
  panelInverse,
  STRICTLY_LOWER,
  sandwichGemmt,
  scratch,
  solveTriangular,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Substitution } from "./factors";

/** Up to this order, a front is inverted without packed products. */
const SMALL_ORDER = 96;
const BLOCK = 64;
const [MANY_COLUMNS, SOLVING_BLOCK] = [8, 32];

export const IN_FLOATING_POINT: Substitution = {
  ...FLOATING,
  panelPlanes: 1,
  allocate: scratch,
  forwards,
  backwards: panelBackward,
  products: FLOATING,
  addProducts: (P, Y, G) =>
    withScratch(() =>
      sandwichGemmt(1, Y.part(0, 0, P.columns, Y.columns).transposed(), pivotsOf(P), 1, G),
    ),
  invert: invertFront,
};

/** The subdiagonal of Dᵀ, which is −D, inside `withScratch`. */
function pivotsOf(P: Block): Block {
  const tau = scratch(P.dtype, P.columns - 1);
  for (let j = 0; j < tau.rows; j++) tau.set(j, 0, j % 2 === 0 ? P.get(j, j) : 0);
  return tau;
}

/** With Z = D⁻¹·L₁₁⁻¹·Y₁, the later rows lose L₂₁·D·Z; a block at a time, if there are many right sides. */
function forwards(P: Block, Y: Block): void {
  if (P.rows <= SMALL_ORDER || Y.columns < MANY_COLUMNS) {
    panelForward(P, Y);
    return;
  }
  for (let first = 0; first < P.columns; first += SOLVING_BLOCK) {
    const width = Math.min(SOLVING_BLOCK, P.columns - first);
    const [end, rest] = [first + width, P.rows - first - width];
    const [L11, Z] = [P.part(first, first, width, width), Y.part(first, 0, width, Y.columns)];
    panelForward(L11, Z);
    withScratch(() =>
      multiply(
        { alpha: 1, A: P.part(end, first, rest, width), tau: pivotsOf(L11), B: Z },
        1,
        Y.part(end, 0, rest, Y.columns),
      ),
    );
  }
}

/** With W = L₂₁·L₁₁⁻¹, M₂₁ = −M₂₂·W and M₁₁ = (L₁₁ D L₁₁ᵀ)⁻¹ − Wᵀ·M₂₁, a block at a time. */
function invertFront(P: Block, M: Block): void {
  if (M.rows <= SMALL_ORDER) {
    panelInverse(P, M);
    return;
  }
  const later = M.rows - P.columns;
  mirrorSkew(M.part(P.columns, P.columns, later, later));
  for (let end = P.columns; end > 0; end -= BLOCK) {
    const first = Math.max(0, end - BLOCK);
    const [width, rest] = [end - first, M.rows - end];
    const [M11, M21] = [M.part(first, first, width, width), M.part(end, first, rest, width)];
    const L11 = P.part(first, first, width, width);
    panelInverse(L11, M11);
    withScratch(() => {
      const W = scratch(M.dtype, rest, width);
      copy(P.part(end, first, rest, width), W);
      solveTriangular(L11, { isUpper: false, isUnit: true }, W);
      multiply({ alpha: -1, A: M.part(end, end, rest, rest), B: W }, 0, M21);
      multiply({ alpha: -1, A: W.transposed(), B: M21 }, 1, M11, STRICTLY_LOWER);
    });
    if (first === 0) return;
    mirrorSkew(M11);
    copy(M21.transposed(), M.part(first, end, width, rest), undefined, -1);
  }
}
