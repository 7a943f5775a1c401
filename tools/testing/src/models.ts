// A model's entries in each form that the library takes.
import type { Edge, Model } from "./physics";
import { type Dtype, isComplex, isSingle } from "./plain";
import type { Random } from "./random";

export interface Flat {
  data: Float64Array | Float32Array;
  shape: number[];
  dtype: Dtype;
}

/** The model with its weights rounded to the type. For a complex one, each index gets a phase first. */
export function inType({ order, edges }: Model, dtype: Dtype): Model {
  const round = isSingle(dtype) ? Math.fround : (x: number): number => x;
  const convert = ([i, j, w]: Edge): Edge => {
    const angle = Math.sin(i) + Math.sin(j);
    return isComplex(dtype)
      ? [i, j, round(w * Math.cos(angle)), round(w * Math.sin(angle))]
      : [i, j, round(w)];
  };
  return { order, edges: edges.map(convert) };
}

/** Index i becomes `numbers[i]`. */
export function renumbered({ order, edges }: Model, numbers: readonly number[]): Model {
  return { order, edges: edges.map(([i, j, ...w]) => [numbers[i], numbers[j], ...w]) };
}

export function shuffled(model: Model, random: Random): Model {
  return renumbered(model, random.permutation(model.order));
}

function filled(
  model: Model,
  dtype: Dtype,
  rows: number,
  place: (i: number, j: number) => number,
): Flat {
  const parts = isComplex(dtype) ? 2 : 1;
  const data = new (isSingle(dtype) ? Float32Array : Float64Array)(parts * rows * model.order);
  const add = (at: number, re: number, im: number): void => {
    if (at < 0) return;
    data[parts * at] += re;
    if (parts === 2) data[2 * at + 1] += im;
  };
  for (const [i, j, re, im = 0] of model.edges) {
    add(place(i, j), re, im);
    add(place(j, i), -re, -im);
  }
  return { data, shape: [rows, model.order], dtype };
}

export function denseOf(model: Model, dtype: Dtype = "float64"): Flat {
  return filled(model, dtype, model.order, (i, j) => i * model.order + j);
}

/** Lower band storage. */
export function bandOf(model: Model, dtype: Dtype = "float64"): Flat {
  const k = model.edges.reduce((most, [i, j]) => Math.max(most, Math.abs(i - j)), 0);
  return filled(model, dtype, k + 1, (i, j) => (i > j ? (i - j) * model.order + j : -1));
}

/** The arguments of `SparseSkew.fromEdges`. */
export function edgesOf(
  { order, edges }: Model,
  dtype: Dtype = "float64",
): [
  order: number,
  from: Int32Array,
  to: Int32Array,
  weights: Float64Array,
  options: { dtype: Dtype },
] {
  const parts = isComplex(dtype) ? 2 : 1;
  const [from, to] = [0, 1].map((end) => Int32Array.from(edges, (edge) => edge[end] as number));
  const weights = new Float64Array(parts * edges.length).map(
    (_, at) => edges[Math.floor(at / parts)][2 + (at % parts)] ?? 0,
  );
  return [order, from, to, weights, { dtype }];
}

/** The sign of a permutation, by sorting it with swaps. */
export function signOfPermutation(numbers: readonly number[]): number {
  const rest = [...numbers];
  let sign = 1;
  for (let i = 0; i < rest.length; i++) {
    for (let j = rest[i]; j !== i; j = rest[i], sign = -sign) [rest[i], rest[j]] = [rest[j], j];
  }
  return sign;
}
