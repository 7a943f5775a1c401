// Sets of long real vectors, as the columns of blocks.
import { type CanonicalForm, canonicalForm, probe } from "@ltlt/factor/internal";
import { axpy, Block, gemv, multiply, scale, scratch } from "@ltlt/kernels/internal";
import { Matrix } from "@ltlt/matrix";
import { re } from "@ltlt/matrix/internal";

/** Columns from `start` up to, but without, `end`. */
export function columnsOf(V: Block, start: number, end: number): Block {
  return V.part(0, start, V.rows, end - start);
}

/** A view of contiguous column j. In WebAssembly it lasts only until memory is taken. */
export function entriesOf(V: Block, j: number): Float64Array {
  return V.store.data.subarray(V.position(0, j), V.position(V.rows, j)) as Float64Array;
}

export function lengthOf(x: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) squares += x[i] * x[i];
  return Math.sqrt(squares);
}

/** Vectors that look random, differ from one another, and are the same in every call. */
export class RandomVectors {
  private drawn = 0;

  /** Makes each column about 1 long. */
  fill(V: Block): Block {
    const unit = 1 / Math.sqrt(V.rows);
    for (let j = 0; j < V.columns; j++, this.drawn++) {
      const x = entriesOf(V, j);
      for (let i = 0; i < x.length; i++) x[i] = unit * probe(i, this.drawn);
    }
    return V;
  }
}

/** Takes from each column of W its part in the span of the orthonormal V, and adds Vᵀ·W to `shares`. */
export function projectOut(V: Block, W: Block, shares?: Block): void {
  if (V.isEmpty) return;
  const C = scratch("float64", V.columns, W.columns);
  // A strip of V serves all of W's columns while it is in the cache.
  const height = Math.ceil(2 ** 13 / V.columns) * 8;
  const forEachStrip = (visit: (strip: Block, w: Block, c: Block) => void): void => {
    for (let top = 0; top < V.rows; top += height) {
      const rows = Math.min(height, V.rows - top);
      for (let j = 0; j < W.columns; j++)
        visit(V.part(top, 0, rows, V.columns), W.part(top, j, rows, 1), C.column(j));
    }
  };
  scale(C, 0);
  forEachStrip((strip, w, c) => gemv(1, strip.transposed(), w, c));
  forEachStrip((strip, w, c) => gemv(-1, strip, c, w));
  for (let j = 0; shares && j < W.columns; j++) axpy(1, C.column(j), shares.column(j));
}

/**
 * Makes V's columns from `first` on orthonormal, to one another and to those before. With H, which starts
 * as zeros, the old columns are V·H. One that depends on the others gives way to a random vector.
 */
export function orthonormalize(V: Block, first: number, random: RandomVectors, H?: Block): void {
  const lengths = Array.from({ length: V.columns - first }, (_, j) =>
    lengthOf(entriesOf(V, first + j)),
  );
  projectOut(
    columnsOf(V, 0, first),
    columnsOf(V, first, V.columns),
    H?.part(0, 0, first, H.columns),
  );
  for (let j = first; j < V.columns; j++) {
    const [v, h] = [V.column(j), H?.column(j - first)];
    projectOut(columnsOf(V, first, j), v, h?.part(first, 0, j - first, 1));
    let [before, length] = [lengths[j - first], lengthOf(entriesOf(V, j))];
    // A pass that leaves most of a vector has left it orthogonal.
    for (let pass = 0; pass < 3 && length < before / 2; pass++) {
      projectOut(columnsOf(V, 0, j), v, h?.part(0, 0, j, 1));
      [before, length] = [length, lengthOf(entriesOf(V, j))];
    }
    if (length > 0 && length >= before / 2) {
      scale(v, 1 / length);
      h?.set(j, 0, length);
    } else {
      random.fill(v);
      orthonormalize(columnsOf(V, 0, j + 1), j, random);
    }
  }
}

/** The canonical form of a small (H − Hᵀ)/2. One triangle alone would spread a mode's round-off over all. */
export function canonicalOf(H: Block): CanonicalForm {
  const matrix = Matrix.zeros(H.rows, H.columns);
  for (let j = 0; j < H.columns; j++) {
    for (let i = j + 1; i < H.rows; i++) matrix.set(i, j, (re(H.get(i, j)) - re(H.get(j, i))) / 2);
  }
  return canonicalForm(matrix, { triangle: "lower" });
}

/** Columns of zeros that outlive scratch memory. */
export function lastingColumns(rows: number, columns: number): Block {
  return Block.of(Matrix.zeros(columns, rows).transpose());
}

/** A·B, in scratch memory. */
export function productOf(A: Block, B: Block): Block {
  const C = scratch("float64", A.rows, B.columns);
  multiply({ alpha: 1, A, B }, 0, C);
  return C;
}
