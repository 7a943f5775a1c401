import { ALL, type Block, gemv, ger2, scale, scratch } from "@ltlt/kernels/internal";
import { add, divide, multiply, negate } from "@ltlt/matrix/internal";
import { range } from "../flame/ranges";
import type { Gauge } from "../scaling/estimate";
import { conjugated, reflectColumns } from "./reduction";

/**
 * Pf(X) = det Q · ∏ −τ[2k], and each reflector has determinant −1. A reflector leaves column j with
 * τ alone, so eliminating j and j + 1 changes nothing but the border.
 */
export function reflectPairs(X: Block, { factors, border, figures }: Gauge): void {
  const { dtype, rows: n } = X;
  const [spare, weights] = [scratch(dtype, n), scratch(dtype, border.columns, 2)];
  const [dots, firsts] = [weights.column(0), weights.column(1)];
  reflectColumns(X, 2, ({ j, v, beta, image, nextColumn }) => {
    factors.set(j / 2, 0, multiply(image, beta === 0 ? -1 : 1));
    const Z = border.view(range(j + 1, n), range(0, border.columns));
    scale(dots, 0);
    if (beta !== 0) gemv(-beta, Z.transposed(), conjugated(v, spare), dots);
    for (let c = 0; c < border.columns; c++) firsts.set(c, 0, divide(border.get(j, c), image));
    // Z := H·Z + x·(row j)/τ
    ger2(1, [v, dots], 1, [nextColumn(), firsts], Z, ALL);
    for (let c = 0; c < border.columns; c += 2) {
      const [first, second] = [
        multiply(firsts.get(c + 1), Z.get(0, c)),
        multiply(firsts.get(c), Z.get(0, c + 1)),
      ];
      figures.set(1 + c / 2, 0, add(figures.get(1 + c / 2), add(first, negate(second))));
    }
  });
}
