import type { Balanced } from "../scaling/balance";
import { probe } from "../scaling/estimate";
import { exponentOf, exponentTables, TABLE_REACH, timesPowerOfTwo } from "../scaling/exponents";
import { sizeOfEntry } from "../scaling/graph";
import { Wide } from "../scaling/wide";
import type { Arithmetic, Row } from "./elimination";

/** The exponent of an empty accumulator. */
const EMPTY = -(2 ** 29);
/** A term this many bits below another is dropped, before it could be subnormal. */
const REACH = 800;
/** Noise is this large beside an entry's largest term: thousands of times the round-off. */
const NOISE = 2 ** -41;

/**
 * Doubles with exponents of their own, as re, im and exponent, so that nothing can underflow. With
 * a `noiseSeed`, each entry is disturbed in proportion to the largest term that went into it. That
 * shows a cancellation even where it happens to leave no round-off.
 */
export class WideArithmetic implements Arithmetic<number> {
  readonly width = 3;
  readonly product = new Wide();
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly exponents: Int32Array;
  /** 2^−k, for k up to REACH, where it is 0. */
  private readonly fractions: Float64Array;
  private draws = 0;

  constructor(
    private readonly balanced: Balanced,
    private readonly noiseSeed?: number,
  ) {
    const { order } = balanced.graph;
    this.re = new Float64Array(order);
    this.im = new Float64Array(order);
    this.exponents = new Int32Array(order).fill(EMPTY);
    this.fractions = exponentTables()
      .powers.slice(TABLE_REACH - REACH, TABLE_REACH + 1)
      .reverse();
    this.fractions[REACH] = 0;
  }

  load(k: number, i: number, j: number): void {
    const { graph, exponents } = this.balanced;
    const exponent = exponentOf(sizeOfEntry(graph, k));
    this.re[j] = timesPowerOfTwo(graph.values[k * graph.parts], -exponent);
    if (graph.parts === 2) this.im[j] = timesPowerOfTwo(graph.values[2 * k + 1], -exponent);
    this.exponents[j] = exponent + exponents[i] + exponents[j];
  }

  addMultiple({ indices, values }: Row<number>, weights: number[], at: number, sign: number): void {
    const { re, im, exponents, fractions } = this;
    const isComplex = this.balanced.graph.parts === 2;
    const a = sign * weights[at];
    const b = sign * weights[at + 1];
    const shift = weights[at + 2] | 0;
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      const gap = ((values[3 * k + 2] | 0) + shift - exponents[j]) | 0;
      // max(gap, 0), without a branch that would be guessed wrong half of the time.
      const rise = gap & ~(gap >> 31);
      const old = fractions[Math.min(rise, REACH)];
      const fresh = fractions[Math.min(rise - gap, REACH)];
      exponents[j] += rise;
      re[j] = re[j] * old + (a * values[3 * k] - b * values[3 * k + 1]) * fresh;
      if (isComplex) im[j] = im[j] * old + (a * values[3 * k + 1] + b * values[3 * k]) * fresh;
    }
  }

  collect(j: number, { indices, values }: Row<number>): void {
    let re = this.re[j];
    let im = this.im[j];
    const exponent = this.exponents[j];
    this.re[j] = 0;
    this.im[j] = 0;
    this.exponents[j] = EMPTY;
    if (this.noiseSeed !== undefined) {
      const size = NOISE * (2 + Math.abs(re) + Math.abs(im));
      re += size * probe(this.draws++, this.noiseSeed);
      if (this.balanced.graph.parts === 2) im += size * probe(this.draws++, this.noiseSeed);
    }
    if (re === 0 && im === 0) return;
    const shift = exponentOf(Math.max(Math.abs(re), Math.abs(im)));
    indices.push(j);
    values.push(timesPowerOfTwo(re, -shift), timesPowerOfTwo(im, -shift), exponent + shift);
  }

  fitAsPivot({ indices, values }: Row<number>): (position: number) => boolean {
    let top = EMPTY;
    for (let k = 0; k < indices.length; k++) top = Math.max(top, values[3 * k + 2]);
    return (position) => values[3 * position + 2] === top;
  }

  divideByPivot({ values }: Row<number>, at: number): void {
    const [a, b, exponent] = [values[at], values[at + 1], values[at + 2]];
    this.product.multiply(a, b).exponent += exponent;
    const [c, d] = [a / (a * a + b * b), -b / (a * a + b * b)];
    for (let k = 0; k < at; k += 3) {
      const re = values[k];
      values[k] = re * c - values[k + 1] * d;
      values[k + 1] = re * d + values[k + 1] * c;
      values[k + 2] -= exponent;
    }
  }
}
