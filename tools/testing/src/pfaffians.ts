import {
  type Complex,
  complex,
  minus,
  modulus,
  over,
  Plain,
  plus,
  type Readable,
  times,
  type Value,
} from "./plain";

/** The definition: expansion along the first row. */
export function pfaffianByMinors(
  A: Readable,
  indices = Array.from({ length: A.rows }, (_, i) => i),
): Complex {
  if (indices.length === 0) return complex(1);
  const [first, ...rest] = indices;
  return rest.reduce((sum, partner, k) => {
    const minor = pfaffianByMinors(A, rest.toSpliced(k, 1));
    return plus(sum, times((-1) ** k, times(A.get(first, partner), minor)));
  }, complex(0));
}

export interface Logarithm {
  sign: Value;
  logAbs: number;
}

/** Pf(A) = a₀₁·Pf(Schur complement), on a full matrix, with the largest entry of row 0 as a₀₁. */
export function logPfaffianBySchur(input: Readable): Logarithm {
  const A = Plain.of(input);
  let left = Array.from({ length: A.rows }, (_, i) => i);
  let [sign, logAbs] = [complex(1), 0];
  while (left.length > 0) {
    const [p, ...rest] = left;
    const sizes = rest.map((j) => modulus(A.get(p, j)));
    const k = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[k] > 0)) return { sign: 0, logAbs: Number.NEGATIVE_INFINITY };
    const [q, pivot] = [rest[k], A.get(p, rest[k])];
    sign = times(sign, times(pivot, (-1) ** k / sizes[k]));
    logAbs += Math.log(sizes[k]);
    left = rest.toSpliced(k, 1);
    for (const i of left) {
      const [ip, iq] = [over(A.get(i, p), pivot), over(A.get(i, q), pivot)];
      A.addRow(ip, q, i);
      A.addRow(times(iq, -1), p, i);
    }
  }
  return { sign, logAbs };
}

/** About the relative difference of two Pfaffians; 2 or more if their signs are opposite. */
export function logDistance(a: Logarithm, b: Logarithm): number {
  return (
    modulus(minus(a.sign, b.sign)) + (a.logAbs === b.logAbs ? 0 : Math.abs(a.logAbs - b.logAbs))
  );
}

export function toLogarithm(x: Value): Logarithm {
  return { sign: times(x, 1 / (modulus(x) || 1)), logAbs: Math.log(modulus(x)) };
}
