import { type Dtype, isComplex, Plain } from "./plain";

export const LAYOUTS = [
  "rows",
  "columns",
  "padded rows",
  "padded columns",
  "spaced",
  "reversed",
] as const;
export type Layout = (typeof LAYOUTS)[number];

export interface Laid {
  data: Float64Array | Float32Array;
  shape: number[];
  stride: number[];
  offset: number;
  dtype: Dtype;
}

/** A in a strided array whose every other element is NaN, which shows any stray read. */
export function layOut(A: Plain, dtype: Dtype, layout: Layout): Laid {
  const { rows, columns } = A;
  const [down, across, start] = {
    rows: [columns, 1, 0],
    columns: [1, rows, 0],
    "padded rows": [columns + 3, 1, 5],
    "padded columns": [1, rows + 2, 3],
    spaced: [2, 2 * rows + 1, 1],
    reversed: [-columns, -1, Math.max(0, rows * columns - 1)],
  }[layout];
  const parts = isComplex(dtype) ? 2 : 1;
  const size = start + Math.max(0, (rows - 1) * down) + Math.max(0, (columns - 1) * across) + 1;
  const data = new Plain(1, size).as(dtype).data.fill(Number.NaN);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const at = (start + i * down + j * across) * parts;
      data[at] = A.get(i, j).re;
      if (parts === 2) data[at + 1] = A.get(i, j).im;
    }
  }
  return { data, shape: [rows, columns], stride: [down, across], offset: start, dtype };
}
