import { type Block, combinePair, lasting, reside } from "@ltlt/kernels/internal";
import type { Dtype } from "@ltlt/matrix";
import type { Table } from "./table";

/**
 * The small skew matrix S of a move, in complex doubles. The move's ratio is ±Pf(S), and the derived
 * matrix gains Y·S⁻¹·Yᵀ.
 */
export class SmallSystem {
  size = 0;
  /** Pf(S), after `evaluate`. */
  re = 1;
  im = 0;
  /** Row by row, interleaved: S, a copy that is eliminated, and the basis in which it is. */
  private entries = new Float64Array(0);
  private work = new Float64Array(0);
  private basis = new Float64Array(0);
  /** For i < j, how large the terms of S[i, j] were together. */
  private magnitudes = new Float64Array(0);
  /** The indices in the order of their pivots. */
  private sequence = new Int32Array(0);
  private coefficients: Block | undefined;

  constructor(private readonly dtype: Dtype) {}

  reset(size: number): void {
    this.size = size;
    if (this.sequence.length >= size) return;
    [this.entries, this.work, this.basis] = [0, 1, 2].map(() => new Float64Array(2 * size * size));
    this.magnitudes = new Float64Array(size * size);
    this.sequence = new Int32Array(size);
    this.coefficients = undefined;
  }

  /** Sets S[i, j] and its mirror. All entries must be set after `reset`. */
  set(
    i: number,
    j: number,
    re: number,
    im: number,
    magnitude: number = Math.abs(re) + Math.abs(im),
  ): void {
    const { entries, size } = this;
    entries[2 * (i * size + j)] = re;
    entries[2 * (i * size + j) + 1] = im;
    entries[2 * (j * size + i)] = -re;
    entries[2 * (j * size + i) + 1] = -im;
    this.magnitudes[Math.min(i, j) * size + Math.max(i, j)] = magnitude;
  }

  evaluate(): void {
    const { entries: s, size } = this;
    if (size === 2) {
      this.re = s[2];
      this.im = s[3];
    } else if (size === 4) {
      // s₀₁·s₂₃ − s₀₂·s₁₃ + s₀₃·s₁₂
      this.re =
        s[2] * s[22] - s[3] * s[23] - (s[4] * s[14] - s[5] * s[15]) + (s[6] * s[12] - s[7] * s[13]);
      this.im =
        s[2] * s[23] + s[3] * s[22] - (s[4] * s[15] + s[5] * s[14]) + (s[6] * s[13] + s[7] * s[12]);
    } else this.eliminate();
  }

  /**
   * Readies `addTo`, and returns Σ magnitude·|S⁻¹|: how many times the ratio its terms add up to. That
   * is not finite if S is singular.
   */
  invert(): number {
    const { size, basis, sequence } = this;
    if (!this.eliminate()) return Number.POSITIVE_INFINITY;
    let cancellation = 0;
    for (let i = 0; i < size; i++) {
      for (let j = i + 1; j < size; j++) {
        let inverse = 0;
        for (let k = 0; k < size; k += 2) {
          const p = 2 * size * sequence[k];
          const q = 2 * size * sequence[k + 1];
          inverse +=
            sizeAt(basis, q + 2 * i) * sizeAt(basis, p + 2 * j) +
            sizeAt(basis, p + 2 * i) * sizeAt(basis, q + 2 * j);
        }
        cancellation += this.magnitudes[i * size + j] * inverse;
      }
    }
    return cancellation;
  }

  /** Queues Y·S⁻¹·Yᵀ, as a pair for each pivot. */
  addTo(table: Table, Y: Block): void {
    const { size, basis, sequence } = this;
    const { parts } = table;
    this.coefficients ??= lasting(this.dtype, sequence.length, 2);
    const C = this.coefficients;
    reside(C.store);
    for (let k = 0; k < size; k += 2) {
      const { data } = C.store;
      for (let c = 0; c < 2; c++) {
        const from = 2 * size * sequence[k + 1 - c];
        for (let i = 0, to = C.position(0, c) * parts; i < size; i++, to += parts) {
          data[to + parts - 1] = basis[from + 2 * i + 1];
          data[to] = basis[from + 2 * i];
        }
      }
      combinePair(Y, C, table.nextPair());
      table.push();
    }
  }

  /**
   * Elimination with complete pivoting. With t the basis, a pivot a = S[p, q] adds
   * (t_q·t_pᵀ − t_p·t_qᵀ)/a to S⁻¹, and t_q is left divided by a. False if S is singular.
   */
  private eliminate(): boolean {
    const { size, work, basis, sequence } = this;
    const row = 2 * size;
    for (let at = 0; at < row * size; at++) {
      work[at] = this.entries[at];
      basis[at] = 0;
    }
    for (let i = 0; i < size; i++) {
      sequence[i] = i;
      basis[i * (row + 2)] = 1;
      work[i * (row + 2)] = 0;
      work[i * (row + 2) + 1] = 0;
    }
    this.re = 1;
    this.im = 0;
    for (let k = 0; k < size; k += 2) {
      const sign = this.choosePivot(k);
      const p = sequence[k];
      const q = sequence[k + 1];
      const a = work[p * row + 2 * q];
      const b = work[p * row + 2 * q + 1];
      const re = sign * (this.re * a - this.im * b);
      this.im = sign * (this.re * b + this.im * a);
      this.re = re;
      const scale = Math.abs(a) + Math.abs(b);
      if (scale === 0) return false;
      const square = ((a / scale) ** 2 + (b / scale) ** 2) * scale;
      scaleRow(work, q * row, row, a / scale / square, -b / scale / square);
      scaleRow(basis, q * row, row, a / scale / square, -b / scale / square);
      for (let rest = k + 2; rest < size; rest++) {
        const i = sequence[rest];
        const [c, d] = [work[q * row + 2 * i], work[q * row + 2 * i + 1]];
        const [e, f] = [-work[p * row + 2 * i], -work[p * row + 2 * i + 1]];
        addRow(work, i * row, p * row, row, c, d);
        addRow(work, i * row, q * row, row, e, f);
        addRow(basis, i * row, p * row, row, c, d);
        addRow(basis, i * row, q * row, row, e, f);
      }
    }
    return true;
  }

  /** Brings the largest remaining entry's indices to places k and k + 1, and returns that change's sign. */
  private choosePivot(k: number): number {
    const { size, work, sequence } = this;
    let [first, second, largest] = [k, k + 1, 0];
    for (let a = k; a < size; a++) {
      for (let b = a + 1; b < size; b++) {
        const entry = sizeAt(work, 2 * (sequence[a] * size + sequence[b]));
        if (entry <= largest) continue;
        first = a;
        second = b;
        largest = entry;
      }
    }
    return this.bring(first, k) * this.bring(second, k + 1);
  }

  private bring(from: number, to: number): number {
    const index = this.sequence[from];
    this.sequence[from] = this.sequence[to];
    this.sequence[to] = index;
    return from === to ? 1 : -1;
  }
}

function sizeAt(data: Float64Array, at: number): number {
  return Math.abs(data[at]) + Math.abs(data[at + 1]);
}

function scaleRow(data: Float64Array, start: number, length: number, re: number, im: number): void {
  for (let at = start; at < start + length; at += 2) {
    const x = data[at];
    data[at] = x * re - data[at + 1] * im;
    data[at + 1] = x * im + data[at + 1] * re;
  }
}

function addRow(
  data: Float64Array,
  to: number,
  from: number,
  length: number,
  re: number,
  im: number,
): void {
  for (let k = 0; k < length; k += 2) {
    data[to + k] += data[from + k] * re - data[from + k + 1] * im;
    data[to + k + 1] += data[from + k] * im + data[from + k + 1] * re;
  }
}
