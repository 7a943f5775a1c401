// The reference for ill-conditioned inverses: Gauss-Jordan elimination on bigints, which ignores the skew symmetry.
import type { Model } from "./physics";
import { type Complex, minus, modulus, Plain, type Readable, times } from "./plain";
import { exactly } from "./precise";

type Fixed = [re: bigint, im: bigint];

function toDouble(x: bigint, bits: number): number {
  const excess = Math.max(0, 4 * x.toString(16).length - 128);
  const half = (excess - bits) / 2;
  return Number(x >> BigInt(excess)) * 2 ** Math.floor(half) * 2 ** Math.ceil(half);
}

function invert({ order: n, edges }: Model, bits: number): Plain | undefined {
  const places = BigInt(bits);
  const fixed = (x: number): bigint => exactly(x)[0] << BigInt(exactly(x)[2] + bits);
  const rows = Array.from({ length: n }, (_, i) =>
    Array.from({ length: 2 * n }, (_, j): Fixed => [j === n + i ? 1n << places : 0n, 0n]),
  );
  for (const [i, j, re, im = 0] of edges) {
    rows[i][j] = [rows[i][j][0] + fixed(re), rows[i][j][1] + fixed(im)];
    rows[j][i] = [-rows[i][j][0], -rows[i][j][1]];
  }
  const square = ([a, b]: Fixed): bigint => a * a + b * b;
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) if (square(rows[i][j]) > square(rows[best][j])) best = i;
    [rows[j], rows[best]] = [rows[best], rows[j]];
    const [[c, d], norm] = [rows[j][j], square(rows[j][j])];
    if (norm === 0n) return undefined;
    rows[j] = rows[j].map(([a, b]) => [
      ((a * c + b * d) << places) / norm,
      ((b * c - a * d) << places) / norm,
    ]);
    const filled = [...rows[j].entries()].filter(([, [a, b]]) => a !== 0n || b !== 0n);
    for (const row of rows) {
      const [x, y] = row[j];
      if (row === rows[j] || (x === 0n && y === 0n)) continue;
      for (const [k, [a, b]] of filled)
        row[k] = [row[k][0] - ((a * x - b * y) >> places), row[k][1] - ((a * y + b * x) >> places)];
    }
  }
  return new Plain(n, n, (i, j) => ({
    re: toDouble(rows[i][n + j][0], bits),
    im: toDouble(rows[i][n + j][1], bits),
  }));
}

/** Doubles the bits until the products on the pattern stay as they are. */
export function preciseInverse(model: Model): Plain {
  for (let [bits, last] = [256, invert(model, 128)]; bits <= 2 ** 14; bits *= 2) {
    const M = invert(model, bits);
    if (M && last && productError(model, last, M) < 1e-16) return M;
    last = M;
  }
  throw new Error("the reference does not settle; the matrix may be singular");
}

/** The largest error of p = A[i][j]·M[j][i] on the pattern, relative to max(1, |p|). */
export function productError({ edges }: Model, M: Readable, truth: Readable): number {
  return edges.reduce((most, [i, j, re, im = 0]) => {
    const product = (inverse: Readable): Complex => times({ re, im }, inverse.get(j, i));
    const error = modulus(minus(product(M), product(truth))) / Math.max(1, modulus(product(truth)));
    return Math.max(most, error);
  }, 0);
}
