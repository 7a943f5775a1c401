import type { Matrix } from "@ltlt/pfaffian";

/**
 * A block M of A⁻¹, as pairs of indices leave A. Removing i and j takes (a·bᵀ − b·aᵀ) from M, where
 * a is its column i, and b its column j over M[i][j]. A column is brought up to date when it is needed.
 */
export class ConditionedBlock {
  private readonly size: number;
  /** The columns a and b of each removed pair, and then those of the pair at hand. */
  private readonly columns: Float64Array;
  private count = 0;
  private state = 1;
  /** Room for the columns that an update needs, and their factors. */
  private readonly offsets: Int32Array;
  private readonly factors: Float64Array;

  /** Each entry of a column is disturbed by up to the share `noise`, when it is read and when it is done. */
  constructor(
    private readonly M: Matrix<"float64">,
    pairs: number,
    private readonly noise: number,
  ) {
    this.size = M.rows;
    this.columns = new Float64Array(2 * pairs * this.size);
    this.offsets = new Int32Array(2 * pairs + 3);
    this.factors = new Float64Array(2 * pairs + 3);
  }

  /** Makes i the index at hand. The rows before `first` are no longer needed. */
  select(i: number, first: number): void {
    this.update(i, first, this.count * this.size);
  }

  /** M[j][i], for the index i at hand. */
  entry(j: number): number {
    return this.columns[this.count * this.size + j];
  }

  /** Removes j and the index at hand. */
  removeWith(j: number, first: number): void {
    const { columns, size } = this;
    const [b, pivot] = [(this.count + 1) * size, -this.entry(j)];
    this.update(j, first, b);
    for (let row = first; row < size; row++) columns[b + row] /= pivot;
    this.count += 2;
  }

  private update(j: number, first: number, out: number): void {
    const { columns, size, offsets, factors } = this;
    const { data, stride, offset } = this.M;
    // M is skew, so its row j serves as well as its column, and one of them is contiguous.
    const [along, across, sign] =
      stride[0] < stride[1] ? [stride[0], stride[1], 1] : [stride[1], stride[0], -1];
    for (let row = first; row < size; row++)
      columns[out + row] = sign * data[offset + j * across + row * along];
    this.disturb(out + first, out + size);

    // On a bipartite graph, half of the factors are 0.
    let terms = 0;
    for (let t = 0; t < this.count; t++) {
      const factor = columns[(t ^ 1) * size + j];
      offsets[terms] = t * size;
      factors[terms] = t & 1 ? factor : -factor;
      if (factor !== 0) terms++;
    }
    offsets.fill(0, terms, terms + 3);
    factors.fill(0, terms, terms + 3);
    for (let t = 0; t < terms; t += 4) {
      const [p, q, r, s] = [offsets[t], offsets[t + 1], offsets[t + 2], offsets[t + 3]];
      const [w, x, y, z] = [factors[t], factors[t + 1], factors[t + 2], factors[t + 3]];
      for (let row = first; row < size; row++) {
        columns[out + row] +=
          w * columns[p + row] +
          x * columns[q + row] +
          (y * columns[r + row] + z * columns[s + row]);
      }
    }
    this.disturb(out + first, out + size);
  }

  private disturb(start: number, end: number): void {
    if (this.noise === 0) return;
    const { columns } = this;
    const step = this.noise / 2 ** 31;
    let { state } = this;
    for (let at = start; at < end; at++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      columns[at] += columns[at] * (state * step);
    }
    this.state = state;
  }
}
