import type { Arithmetic, Row } from "./elimination";
import { reciprocal, reduce } from "./primes";

/** Residues modulo a prime below 2²⁶. `residueOf(k)` is that of the graph's entry k. */
export class ModularArithmetic implements Arithmetic<number> {
  readonly width = 1;
  product = 1;
  private readonly sums: Float64Array;

  constructor(
    order: number,
    private readonly prime: number,
    private readonly residueOf: (k: number) => number,
  ) {
    this.sums = new Float64Array(order);
  }

  load(k: number, _i: number, j: number): void {
    this.sums[j] = this.residueOf(k);
  }

  addMultiple({ indices, values }: Row<number>, weights: number[], at: number, sign: number): void {
    const { sums, prime } = this;
    const [weight, inverse] = [sign * weights[at], 1 / prime];
    for (let k = 0; k < indices.length; k++) {
      // The quotient may be off by one, which `collect` mends.
      const sum = sums[indices[k]] + weight * values[k];
      sums[indices[k]] = sum - Math.floor(sum * inverse) * prime;
    }
  }

  collect(j: number, { indices, values }: Row<number>): void {
    const residue = reduce(this.sums[j], this.prime);
    this.sums[j] = 0;
    if (residue === 0) return;
    indices.push(j);
    values.push(residue);
  }

  fitAsPivot(): () => boolean {
    return () => true;
  }

  divideByPivot({ values }: Row<number>, at: number): void {
    const { prime } = this;
    this.product = reduce(this.product * values[at], prime);
    const inverse = reciprocal(values[at], prime);
    for (let k = 0; k < at; k++) values[k] = reduce(values[k] * inverse, prime);
  }
}
