// The reference for ill-conditioned input: floating point with hundreds or thousands of bits.
import { type Logarithm, logDistance } from "./pfaffians";
import type { Model } from "./physics";
import { minus, modulus, times } from "./plain";

/** (re + i·im)·2^e */
type Big = readonly [re: bigint, im: bigint, e: number];

const lengthOf = ([re, im]: Big): number =>
  4 * ((re < 0n ? -re : re) | (im < 0n ? -im : im)).toString(16).length;
const shift = ([re, im, e]: Big, by: number): Big => [re >> BigInt(by), im >> BigInt(by), e + by];
const product = ([a, b, e]: Big, [c, d, f]: Big): Big => [a * c - b * d, a * d + b * c, e + f];
const negative = ([re, im, e]: Big): Big => [-re, -im, e];

function sum(x: Big, y: Big): Big {
  const [a, b] = [shift(x, Math.min(0, y[2] - x[2])), shift(y, Math.min(0, x[2] - y[2]))];
  return [a[0] + b[0], a[1] + b[1], a[2]];
}

export function exactly(x: number): Big {
  let [whole, e] = [x, 0];
  for (; !Number.isInteger(whole); e--) whole *= 2;
  return [BigInt(whole), 0n, e];
}

/** Gaussian elimination on maps of entries, with the largest entry of the shortest row as pivot. */
function eliminate({ order, edges }: Model, bits: number): Logarithm {
  const rows = new Map(Array.from({ length: order }, (_, i) => [i, new Map<number, Big>()]));
  const rowOf = (i: number): Map<number, Big> => rows.get(i) as Map<number, Big>;
  const rounded = (x: Big): Big => shift(x, lengthOf(x) - bits);
  const add = (i: number, j: number, x: Big): void => {
    const old = rowOf(i).get(j);
    const total = rounded(old ? sum(old, x) : x);
    rowOf(i).set(j, total);
    rowOf(j).set(i, negative(total));
    if (total[0] === 0n && total[1] === 0n && rowOf(i).delete(j)) rowOf(j).delete(i);
  };
  for (const [i, j, re, im = 0] of edges)
    add(i, j, sum(exactly(re), product(exactly(im), [0n, 1n, 0])));

  let value: Big = [1n, 0n, 0];
  while (rows.size > 0) {
    const left = [...rows.keys()];
    const p = left.reduce((best, i) => (rowOf(i).size < rowOf(best).size ? i : best));
    if (rowOf(p).size === 0) return { sign: 0, logAbs: Number.NEGATIVE_INFINITY };
    const [q, pivot] = [...rowOf(p)].reduce((best, entry) =>
      entry[1][2] > best[1][2] ? entry : best,
    );
    const isEven = (left.indexOf(p) + left.indexOf(q) + +(p < q)) % 2 === 0;
    value = rounded(product(value, isEven ? pivot : negative(pivot)));
    const [first, second] = [p, q].map((i) => [...rowOf(i)].filter(([j]) => j !== p && j !== q));
    for (const i of [p, q]) for (const j of rowOf(i).keys()) rowOf(j).delete(i);
    for (const i of [p, q]) rows.delete(i);
    const square = pivot[0] ** 2n + pivot[1] ** 2n;
    const inverse = product(
      [pivot[0], -pivot[1], -pivot[2]],
      [(1n << BigInt(3 * bits)) / square, 0n, -3 * bits],
    );
    for (const [j, x] of first) {
      const multiplier = rounded(product(x, inverse));
      for (const [i, y] of second) if (i !== j) add(i, j, product(y, multiplier));
    }
  }
  const [re, im, e] = shift(value, bits - 60);
  const size = Math.hypot(Number(re), Number(im)) / 2 ** 60;
  const sign = times({ re: Number(re), im: Number(im) }, 2 ** -60 / size);
  return { sign, logAbs: Math.log(size) + (e + 60) * Math.LN2 };
}

/** Doubles the bits, from twice the range of the weights on, until the result stays as it is. */
export function preciseLogPfaffian(model: Model): Logarithm {
  const sizes = model.edges
    .map(([, , re, im = 0]) => Math.log2(Math.hypot(re, im)))
    .filter(Number.isFinite);
  const range =
    sizes.reduce((a, b) => Math.max(a, b), 0) - sizes.reduce((a, b) => Math.min(a, b), 0);
  let bits = 4 * Math.ceil(32 + range / 2);
  for (let last = eliminate(model, bits); bits < 2 ** 14; ) {
    bits *= 2;
    const result = eliminate(model, bits);
    if (logDistance(result, last) < 1e-15 * (1 + Math.abs(result.logAbs)) || result.sign === 0)
      return result;
    last = result;
  }
  throw new Error("the reference does not settle; the matrix may be singular");
}

/** |result / truth − 1| */
export function relativeErrorOf(result: Logarithm, truth: Logarithm): number {
  if (truth.logAbs === Number.NEGATIVE_INFINITY)
    return result.logAbs === truth.logAbs ? 0 : Number.POSITIVE_INFINITY;
  const ratio = Math.exp(result.logAbs - truth.logAbs);
  return ratio < Number.POSITIVE_INFINITY
    ? modulus(minus(times(result.sign, ratio), truth.sign))
    : ratio;
}
