import { type Dtype, Matrix } from "@ltlt/kernels";
import { type Logarithm, logProduct, negatedIfOdd } from "./checks";
import { elementAt, type Numbers, seededRandom, TYPES, zeros } from "./numbers";

export interface SkewProblem {
  readonly A: Matrix;
  readonly pfaffian: Logarithm;
}

/** A dense, row-major, well-conditioned matrix of even order, with its Pfaffian. */
export function skewProblem(dtype: Dtype, n: number): SkewProblem {
  const data = zeros(dtype, n * n);
  const pfaffian = fillSkew(dtype, data, n, seededRandom(n));
  return { A: Matrix.from({ data, shape: [n, n], dtype }), pfaffian };
}

/** The same numbers in the other layout, as Fortran sees them: Aᵀ = −A. */
export function transposed({ A, pfaffian }: SkewProblem): SkewProblem {
  return { A: A.transpose(), pfaffian: negatedIfOdd(pfaffian, A.rows / 2) };
}

/**
 * Turns zeros into Q·D·Qᵀ, where D has 2×2 blocks and Q is a product of layers of random plane
 * rotations. As det Q = 1 the Pfaffian is D's, sign included, and yet pivots fall at random.
 */
export function fillSkew(dtype: Dtype, data: Numbers, n: number, random: () => number): Logarithm {
  const { parts } = TYPES[dtype];
  const blocks = Array.from({ length: n / 2 }, (_, k) => {
    const at = 2 * k * n + 2 * k + 1;
    for (let part = 0; part < parts; part++) {
      const value = (random() < 0.5 ? -1 : 1) * 2 ** (2 * random() - 1);
      data[at * parts + part] = value;
      data[(at + n - 1) * parts + part] = -value;
    }
    return elementAt(dtype, data, at);
  });
  const order = Int32Array.from({ length: n }, (_, i) => i);
  for (let reach = 1; reach < 2 * n; reach *= 2) {
    for (let i = n - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [order[i], order[j]] = [order[j], order[i]];
    }
    const angles = blocks.map(() => ((1 + random()) * Math.PI) / 6);
    rotatePairs(data, parts, order, angles.map(Math.cos), angles.map(Math.sin));
  }
  for (let i = 0; i < n; i++) data.fill(0, i * (n + 1) * parts, (i * (n + 1) + 1) * parts);
  return logProduct(blocks);
}

/** A := G·A·Gᵀ, where G rotates indices order[2k] and order[2k+1] by angle k. */
function rotatePairs(
  data: Numbers,
  parts: number,
  order: Int32Array,
  cos: number[],
  sin: number[],
): void {
  const n = order.length;
  for (let r = 0; r < n / 2; r++) {
    const [c, s] = [cos[r], sin[r]];
    for (let part = 0; part < parts; part++) {
      const top = order[2 * r] * n * parts + part;
      const bottom = order[2 * r + 1] * n * parts + part;
      for (let k = 0; k < n / 2; k++) {
        const p = order[2 * k] * parts;
        const q = order[2 * k + 1] * parts;
        const w = data[top + p];
        const x = data[top + q];
        const y = data[bottom + p];
        const z = data[bottom + q];
        // Grouped so that mirror entries round alike, which keeps A exactly skew-symmetric.
        const cc = c * cos[k];
        const ss = s * sin[k];
        const cs = c * sin[k];
        const sc = s * cos[k];
        data[top + p] = cc * w + ss * z + (cs * x + sc * y);
        data[top + q] = cc * x - ss * y + (sc * z - cs * w);
        data[bottom + p] = cc * y - ss * x + (cs * z - sc * w);
        data[bottom + q] = cc * z + ss * w - (cs * y + sc * x);
      }
    }
  }
}
