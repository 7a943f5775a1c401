import type { Arithmetic, Row } from "./elimination";

/** x modulo m, from 0 up. */
export function residue(x: bigint, modulus: bigint): bigint {
  const rest = x % modulus;
  return rest < 0n ? rest + modulus : rest;
}

function inverseModulo(x: bigint, modulus: bigint): bigint | undefined {
  let [a, b, u, v] = [x, modulus, 1n, 0n];
  while (b !== 0n) [a, b, u, v] = [b, a % b, v, u - (a / b) * v];
  return a === 1n ? u : undefined;
}

/** Residues modulo any integer. `entryOf(k)` is the graph's entry k. */
export class BigModularArithmetic implements Arithmetic<bigint> {
  readonly width = 1;
  /** Undefined once a pivot has had no inverse, which a prime rules out. */
  product: bigint | undefined = 1n;
  private readonly sums: bigint[];

  constructor(
    order: number,
    private readonly modulus: bigint,
    private readonly entryOf: (k: number) => bigint,
  ) {
    this.sums = Array(order).fill(0n);
  }

  load(k: number, _i: number, j: number): void {
    this.sums[j] = this.entryOf(k);
  }

  addMultiple({ indices, values }: Row<bigint>, weights: bigint[], at: number, sign: number): void {
    const { sums } = this;
    const weight = sign > 0 ? weights[at] : -weights[at];
    for (let k = 0; k < indices.length; k++) sums[indices[k]] += weight * values[k];
  }

  collect(j: number, { indices, values }: Row<bigint>): void {
    const value = residue(this.sums[j], this.modulus);
    this.sums[j] = 0n;
    // After a failure every row is empty, which ends the elimination.
    if (value === 0n || this.product === undefined) return;
    indices.push(j);
    values.push(value);
  }

  fitAsPivot(): () => boolean {
    return () => true;
  }

  divideByPivot({ values }: Row<bigint>, at: number): void {
    const { modulus, product } = this;
    const inverse = inverseModulo(values[at], modulus);
    this.product =
      inverse === undefined || product === undefined ? undefined : (product * values[at]) % modulus;
    for (let k = 0; k < at; k++) values[k] = (values[k] * (inverse ?? 0n)) % modulus;
  }
}
