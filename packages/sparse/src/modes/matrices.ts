// Real sparse matrices that are made from S, and its product with vectors.
import { type Block, scratch } from "@ltlt/kernels/internal";
import { allocateStorage, type Compressed } from "@ltlt/matrix/internal";
import { entriesOf } from "./vectors";

/** Fills compressed rows, one after another. */
class Rows implements Compressed {
  readonly dtype = "float64";
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly values: Float64Array;
  private row = 0;
  private count = 0;

  constructor(
    readonly order: number,
    entries: number,
  ) {
    this.values = allocateStorage("float64", entries);
    [this.starts, this.neighbours] = [new Int32Array(order + 1), new Int32Array(entries)];
  }

  add(column: number, value: number): void {
    this.neighbours[this.count] = column;
    this.values[this.count++] = value;
  }

  /** Row i of S, times a sign, and moved to the right. */
  addRow({ starts, neighbours, values }: Compressed, i: number, sign = 1, offset = 0): void {
    for (let k = starts[i]; k < starts[i + 1]; k++)
      this.add(neighbours[k] + offset, sign * values[k]);
  }

  endRow(): void {
    this.starts[++this.row] = this.count;
  }
}

/** [[S, U], [−Uᵀ, 0]] */
export function bordered(S: Compressed, U: Block): Compressed {
  const [n, k] = [S.order, U.columns];
  const columns = Array.from({ length: k }, (_, j) => entriesOf(U, j));
  const rows = new Rows(n + k, S.starts[n] + 2 * n * k);
  for (let i = 0; i < n; i++) {
    rows.addRow(S, i);
    for (let j = 0; j < k; j++) rows.add(n + j, columns[j][i]);
    rows.endRow();
  }
  for (const u of columns) {
    for (let i = 0; i < n; i++) rows.add(i, -u[i]);
    rows.endRow();
  }
  return rows;
}

/** [[S, link·I], [−link·I, sign·S]] */
export function doubled(S: Compressed, link: number, sign: 1 | -1): Compressed {
  const n = S.order;
  const rows = new Rows(2 * n, 2 * (S.starts[n] + n));
  for (let i = 0; i < n; i++) {
    rows.addRow(S, i);
    rows.add(n + i, link);
    rows.endRow();
  }
  for (let i = 0; i < n; i++) {
    rows.add(i, -link);
    rows.addRow(S, i, sign, n);
    rows.endRow();
  }
  return rows;
}

/** S·2^−exponent in doubles, whose largest sum of sizes along a row is from ½ to 1, or else 0. */
export function normalized(S: Compressed): { S: Compressed; exponent: number } {
  const { order, starts } = S;
  const values = Float64Array.from(S.values);
  // Each entry is there with both signs. The sums could overflow without this first exponent.
  let [largest, norm] = [0, 0];
  for (let k = 0; k < values.length; k++) if (values[k] > largest) largest = values[k];
  const first = Math.max(-1000, Math.ceil(Math.log2(largest)));
  const unit = 2 ** -first;
  for (let i = 0; i < order; i++) {
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) sum += Math.abs(values[k]) * unit;
    norm = Math.max(norm, sum);
  }
  const second = Math.ceil(Math.log2(norm || 1));
  const rest = 2 ** -second;
  for (let k = 0; k < values.length; k++) values[k] = values[k] * unit * rest;
  return { exponent: first + second, S: { ...S, values, dtype: "float64" } };
}

/** S·V, in scratch memory. */
export function timesVectors({ order, starts, neighbours, values }: Compressed, V: Block): Block {
  const W = scratch("float64", order, V.columns);
  for (let j = 0; j < V.columns; j++) {
    const [v, w] = [entriesOf(V, j), entriesOf(W, j)];
    for (let i = 0; i < order; i++) {
      let sum = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * v[neighbours[k]];
      w[i] = sum;
    }
  }
  return W;
}
