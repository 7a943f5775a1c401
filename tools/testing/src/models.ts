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
