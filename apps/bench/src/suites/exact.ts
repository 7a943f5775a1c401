import { logPfaffian, pfaffianExact } from "@ltlt/pfaffian";
import { seededRandom } from "../problems/numbers";
import { skewProblem } from "../problems/skew";
import { against, type Contender, contender, race } from "../race";
import { besidePeer } from "./dense";
import { ourPfaffian } from "./ours";
import type { Suite } from "./suite";

const MODULUS = 998244353n;

/** Entries from −largest to largest. */
export function integers(n: number, largest: number): { data: Float64Array; shape: number[] } {
  const [data, random] = [new Float64Array(n * n), seededRandom(n)];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      data[i * n + j] = Math.floor(random() * (2 * largest + 1)) - largest;
      data[j * n + i] = -data[i * n + j];
    }
  }
  return { data, shape: [n, n] };
}

function exact(
  name: string,
  n: number,
  run: () => bigint,
  isRight: (got: bigint) => boolean,
): Contender {
  const check = (got: bigint): void => {
    if (!isRight(got)) throw new Error(`got ${got}`);
  };
  return contender({ name, library: "ltlt", n, run, check });
}

export const exactSuite: Suite = {
  summary: "pfaffianExact with entries up to 100 against FLINT's determinant",
  defaultSizes: [256],
  dtypes: ["float64"],
  measure({ size: n }, { flint }, rules) {
    const A = integers(n, 100);
    const [residue, { sign }] = [pfaffianExact(A, { modulus: MODULUS }), logPfaffian(A)];
    const isRight = (got: bigint): boolean =>
      (got - residue) % MODULUS === 0n && Math.sign(Number(got)) === sign;
    const ours = exact("pfaffianExact", n, () => pfaffianExact(A), isRight);
    return race(besidePeer(ours, flint?.(n, A.data, MODULUS, residue ** 2n % MODULUS)), rules);
  },
};

export const modularSuite: Suite = {
  summary: `pfaffianExact modulo ${MODULUS} against a floating-point Pfaffian`,
  defaultSizes: [500],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const A = integers(n, Number(MODULUS / 2n));
    const whole = pfaffianExact(A);
    const ours = exact(
      "pfaffianExact, modulus",
      n,
      () => pfaffianExact(A, { modulus: MODULUS }),
      (got) => (whole - got) % MODULUS === 0n,
    );
    return race(against("logPfaffian", [ours, ourPfaffian(skewProblem("float64", n))]), rules);
  },
};
