import { exponentOf, probe } from "@ltlt/factor/internal";
import { type Block, withScratch } from "@ltlt/kernels/internal";
import { TRAITS } from "@ltlt/matrix/internal";
import type { Factors } from "./factors";
import { Solutions } from "./solutions";

/** Right sides are taken this many at a time, so that a panel is read once for them all. */
const GROUP = 16;
const NOTHING = Number.NEGATIVE_INFINITY;

/** X := A⁻¹·B. If it `measures`, it returns the largest `gain` of a solution; see `solutionShortfall`. */
export function solve(factors: Factors, B: Block, X: Block, measures = false): number {
  let gain = NOTHING;
  for (let first = 0; first < B.columns; first += GROUP) {
    const count = Math.min(GROUP, B.columns - first);
    withScratch(() => {
      const Y = new Solutions(factors, count);
      const shifts = Array.from({ length: count }, (_, c) =>
        put(factors, B.column(first + c), Y, c),
      );
      Y.solve();
      for (const [c, shift] of shifts.entries()) {
        take(factors, Y, c, shift, X.column(first + c));
        if (measures && shift > NOTHING) gain = Math.max(gain, gainOf(factors, Y, c));
      }
    });
  }
  return gain;
}

/** Right side c := 2^shift·2^d·b. Returns the shift, which is NOTHING if b is zero. */
function put(factors: Factors, b: Block, Y: Solutions, c: number): number {
  const { analysis, exponents, substitution } = factors;
  const { parts } = TRAITS[b.dtype];
  const [given, first, stride] = [b.store.data, b.offset * parts, b.rowStride * parts];
  let top = NOTHING;
  for (let i = 0; i < b.rows && (top === NOTHING || substitution.unit !== undefined); i++) {
    const size = Math.max(
      Math.abs(given[first + i * stride]),
      Math.abs(given[first + i * stride + parts - 1]),
    );
    if (size > 0) top = Math.max(top, exponentOf(size) + 1 + (exponents ? exponents[i] : 0));
  }
  if (top === NOTHING) return top;
  const shift = substitution.unit === undefined ? 0 : substitution.unit - top;
  const [{ places }, { data, down, step }] = [analysis, Y];
  for (let part = 0; part < parts; part++) {
    const start = Y.startOf(c) + part;
    for (let i = 0, at = first + part; i < places.length; i++, at += stride)
      substitution.write(
        data,
        start + places[i] * down,
        step,
        given[at],
        exponents ? shift + exponents[i] : shift,
      );
  }
  return shift;
}

function take(factors: Factors, Y: Solutions, c: number, shift: number, x: Block): void {
  const { analysis, exponents, substitution } = factors;
  const { parts } = TRAITS[x.dtype];
  const [{ places }, { data, down, step }] = [analysis, Y];
  const [target, stride, back] = [
    x.store.data,
    x.rowStride * parts,
    shift === NOTHING ? 0 : 0 - shift,
  ];
  for (let part = 0; part < parts; part++) {
    const start = Y.startOf(c) + part;
    for (let i = 0, at = x.offset * parts + part; i < places.length; i++, at += stride)
      target[at] =
        substitution.read(
          data,
          start + places[i] * down,
          step,
          exponents ? back + exponents[i] : back,
        ) + 0;
  }
}

function gainOf(
  { analysis, exponents, dtype, substitution }: Factors,
  Y: Solutions,
  c: number,
): number {
  // Near the end of the range, floating point loses digits as though the solution were that large.
  const least = TRAITS[dtype].Storage === Float64Array ? -960 : -100;
  let [scaled, plain] = [substitution.unit === undefined ? least : NOTHING, NOTHING];
  for (let i = 0; i < analysis.sequence.length; i++) {
    const size = Y.logSize(i, c);
    scaled = Math.max(scaled, size);
    plain = Math.max(plain, size + (exponents ? exponents[i] : 0));
  }
  return scaled - plain;
}

/** Solves for random right sides of variance 1, times the unit. Each entry's mean square is that of a row of the inverse. */
export function solveProbes(factors: Factors, count: number): Solutions {
  const { analysis, substitution } = factors;
  const Y = new Solutions(factors, count);
  const { data, step } = Y;
  for (let c = 0; c < count; c++) {
    for (let i = 0; i < analysis.sequence.length; i++)
      substitution.write(data, Y.at(i, c), step, probe(i, c), substitution.unit ?? 0);
  }
  Y.solve();
  return Y;
}
