import { Block, gemv, sandwichGemv } from "@ltlt/kernels/internal";
import { type Dtype, Matrix, type Scalar } from "@ltlt/matrix";
import { abs, conjugate, divide, multiply } from "@ltlt/matrix/internal";
import { type Factors, unpackL } from "./packed";
import { singularColumn, solve } from "./solve";

type Product = (x: Block) => Block;

const MAX_STEPS = 5;

/** 1 / (‖X‖₁·‖X⁻¹‖₁), with both norms estimated from the factors. */
export function reciprocalCondition(factors: Factors): number {
  const [n, dtype] = [factors.order, factors.tau.dtype];
  if (n === 0) return 1;
  if (singularColumn(factors) !== undefined) return 0;
  const L = Block.of(unpackL(dtype, factors));
  const norm = estimateNorm(dtype, n, (x) => {
    const [z, y] = [vectorOf(dtype, n, () => 0), vectorOf(dtype, n, () => 0)];
    gemv(1, L.transposed(), x, z);
    sandwichGemv(1, L, factors.tau, z, y);
    return y;
  });
  // Scaling the right-hand side keeps a small but well-conditioned X from overflowing.
  const condition = estimateNorm(dtype, n, (x) => {
    const y = vectorOf(dtype, n, (i) => multiply(x.get(i), norm));
    solve(factors, y, y);
    return y;
  });
  return condition > 0 ? Math.min(1, 1 / condition) : 0;
}

function vectorOf(dtype: Dtype, n: number, entry: (i: number) => Scalar): Block {
  const vector = Block.of(Matrix.zeros(n, 1, dtype));
  for (let i = 0; i < n; i++) vector.set(i, 0, entry(i));
  return vector;
}

function moduli(x: Block): number[] {
  return Array.from({ length: x.rows }, (_, i) => abs(x.get(i)));
}

/** A lower bound on the 1-norm of a skew matrix, by Hager's ascent with Higham's extra probe. */
function estimateNorm(dtype: Dtype, n: number, times: Product): number {
  const normOf = (y: Block): number => moduli(y).reduce((sum, size) => sum + size, 0);
  let y = times(vectorOf(dtype, n, () => 1 / n));
  let estimate = normOf(y);
  for (let step = 0; step < MAX_STEPS; step++) {
    // The gradient is Aᴴ·sign(y), and has the moduli of A·conj(sign(y)) since Aᵀ = −A.
    const sizes = moduli(y);
    const signs = vectorOf(dtype, n, (i) =>
      sizes[i] > 0 ? conjugate(divide(y.get(i), sizes[i])) : 1,
    );
    const gradient = moduli(times(signs));
    const steepest = gradient.reduce((best, size, i) => (size > gradient[best] ? i : best), 0);
    y = times(vectorOf(dtype, n, (i) => +(i === steepest)));
    const previous = estimate;
    estimate = Math.max(previous, normOf(y));
    if (step > 0 && !(estimate > previous)) break;
  }
  const alternating = vectorOf(dtype, n, (i) => ((-1) ** i * (1 + i / (n - 1)) * 2) / (3 * n));
  return Math.max(estimate, normOf(times(alternating)));
}
