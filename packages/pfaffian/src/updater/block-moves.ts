// The moves that change more than one row. Each adds Y·S⁻¹·Yᵀ to the inverse, for a small skew S.
import { densePfaffian, invertSkew } from "@ltlt/factor/internal";
import {
  Block,
  gemv,
  lasting,
  multiply,
  scale,
  skr2k,
  transfer,
  withScratch,
} from "@ltlt/kernels/internal";
import { LtltError, Matrix, type Scalar, type VectorInput } from "@ltlt/matrix";
import {
  add,
  isAllFinite,
  largestPart,
  negate,
  multiply as product,
  show,
} from "@ltlt/matrix/internal";
import type { DelayedInverse } from "./delayed-inverse";
import { checkRatio, type Move, type State } from "./move";
import { checkIndex, checkRow, copyRow, notSkew } from "./read-row";
import { asMatrix, reindexed, replaceRow } from "./triangle";

/** A + U·Vᵀ − V·Uᵀ. With Z = [U V] and J = [[0, I], [−I, 0]], S = Zᵀ·M·Z − J and Y = M·Z. */
export function lowRankMove(state: State, U: Block, V: Block): Move {
  const { dtype, rows: n, columns: k } = U;
  const Z = lasting(dtype, n, 2 * k);
  const [ownU, ownV] = [Z.part(0, 0, n, k), Z.part(0, k, n, k)];
  transfer(U, ownU);
  transfer(V, ownV);
  const Y = timesColumns(state.inverse, Z, 0, lasting(dtype, n, 2 * k));
  return rankMove(state, Z, Y, (A) => skr2k(1, ownU, ownV, 1, A));
}

/** New rows as a low-rank change: U holds unit vectors, and V what the rows gain. */
export function rowsMove(
  state: State,
  indices: readonly number[],
  rows: readonly VectorInput[],
  tolerance: number,
): Move {
  const { dtype, rows: n } = state.A;
  const k = indices.length;
  for (const index of indices) checkIndex(index, n);
  if (new Set(indices).size < k) {
    throw new LtltError("SHAPE", `expected distinct indices, got ${indices.join(", ")}`);
  }
  const given = readRows(lasting(dtype, n, k), indices, rows, tolerance);
  const [Z, Y] = [lasting(dtype, n, 2 * k), lasting(dtype, n, 2 * k)];
  for (const [c, i] of indices.entries()) {
    Z.set(i, c, 1);
    state.inverse.column(i, Y.column(c));
    for (let j = 0; j < n; j++) {
      const minusOld = j < i ? negate(state.A.get(i, j)) : state.A.get(j, i);
      // Where two new rows cross, the earlier one carries the change.
      const isCarried = j !== i && !indices.slice(0, c).includes(j);
      if (isCarried) Z.set(j, k + c, add(given.get(j, c), minusOld));
    }
  }
  timesColumns(state.inverse, Z, k, Y);
  return rankMove(state, Z, Y, (A) => putRows(A, indices, given));
}

/** [[A, C], [−Cᵀ, D]] has the ratio Pf(S), with S = D + Cᵀ·M·C and Y = [M·C; −I]. */
export function appendMove(state: State, rows: readonly VectorInput[], tolerance: number): Move {
  const { dtype, rows: n } = state.A;
  const added = [n, n + 1];
  const given = readRows(lasting(dtype, n + 2, 2), added, rows, tolerance);
  // The new rows start with −Cᵀ. Y's sign does not matter, so it is [−M·C; I].
  const [minusC, Y, S] = [given.part(0, 0, n, 2), lasting(dtype, n + 2, 2), lasting(dtype, 2, 2)];
  timesColumns(state.inverse, minusC, 0, Y.part(0, 0, n, 2));
  S.set(1, 0, given.get(n, 1));
  gemv(1, minusC.column(1).transposed(), Y.part(0, 0, n, 1), S.part(1, 0, 1, 1));
  for (const [c, i] of added.entries()) Y.set(i, c, 1);

  const indices = indicesBelow(n + 2);
  return blockMove(
    state,
    negate(S.get(1, 0)),
    indices,
    (A) => putRows(A, added, given),
    () => {
      state.inverse = state.inverse.reindexed(indices);
      addCongruence(state.inverse, Y, S);
    },
  );
}

/** Without p < q the ratio is (−1)^(p+q)·M[p, q]; Y is those columns of M, and S their crossing. */
export function removeMove(state: State, first: number, second: number): Move {
  const { dtype, rows: n } = state.A;
  checkIndex(first, n);
  checkIndex(second, n);
  if (first === second)
    throw new LtltError("SHAPE", `expected two distinct indices, got ${first} twice`);
  const [p, q] = [Math.min(first, second), Math.max(first, second)];
  const [Y, S] = [lasting(dtype, n, 2), lasting(dtype, 2, 2)];
  state.inverse.column(p, Y.column(0));
  state.inverse.column(q, Y.column(1));
  S.set(1, 0, Y.get(q, 0));

  const indices = indicesBelow(n).filter((i) => i !== p && i !== q);
  return blockMove(state, product(Y.get(p, 1), (-1) ** (p + q)), indices, undefined, () => {
    addCongruence(state.inverse, Y, S);
    state.inverse = state.inverse.reindexed(indices);
  });
}

function rankMove(state: State, Z: Block, Y: Block, change: (A: Block) => void): Move {
  const k = Z.columns / 2;
  const matrix = Matrix.zeros(2 * k, 2 * k, Z.dtype);
  const S = Block.of(matrix);
  for (let c = 0; c < k; c++) S.set(k + c, c, 1);
  multiply({ alpha: 1, A: Z.transposed(), B: Y }, 1, S);
  // Pf(−S) / Pf(J), where Pf(J) = (−1)^(k(k−1)/2).
  const ratio = isAllFinite(matrix.data)
    ? densePfaffian(matrix, { triangle: "lower" })
        .value.copy()
        .multiply((-1) ** ((k * (k + 1)) / 2))
        .toScalar(Z.dtype)
    : Number.NaN;
  return blockMove(state, ratio, indicesBelow(Z.rows), change, () =>
    addCongruence(state.inverse, Y, S),
  );
}

/** A′ is a copy of A on `indices`, with a `change`. */
function blockMove(
  state: State,
  ratio: Scalar,
  indices: readonly number[],
  change: ((A: Block) => void) | undefined,
  updateInverse: () => void,
): Move {
  const before = state.A;
  return {
    ratio: checkRatio(ratio),
    changeMatrix(): void {
      const A = reindexed(before, indices);
      change?.(A);
      state.A = A;
    },
    restoreMatrix(): void {
      state.A = before;
    },
    updateInverse,
  };
}

/** Adds Y·K·Yᵀ, with K = S⁻¹, as the pairs (Y[:, c], −Y[:, c+1:]·K[c+1:, c]). */
function addCongruence(inverse: DelayedInverse, Y: Block, S: Block): void {
  const size = S.rows;
  const K = lasting(S.dtype, size, size);
  withScratch(() => invertSkew(asMatrix(S), K));
  for (let c = 0; c + 1 < size; c++) {
    const x = inverse.nextX();
    scale(x, 0);
    gemv(-1, Y.part(0, c + 1, Y.rows, size - c - 1), K.part(c + 1, c, size - c - 1, 1), x);
    inverse.add(Y.column(c));
  }
}

/** Y := M·Z, from column `first` on. */
function timesColumns(inverse: DelayedInverse, Z: Block, first: number, Y: Block): Block {
  for (let c = first; c < Z.columns; c++) inverse.times(1, Z.column(c), Y.column(c));
  return Y;
}

/** Reads the rows for `indices` into the columns of `target`, and checks where they cross. */
function readRows(
  target: Block,
  indices: readonly number[],
  rows: readonly VectorInput[],
  tolerance: number,
): Block {
  let largest = 0;
  for (const [c, i] of indices.entries()) {
    copyRow(rows[c], i, target.column(c));
    largest = Math.max(largest, checkRow(rows[c], i, target.column(c)));
  }
  for (const [c, i] of indices.entries()) {
    for (const [other, j] of indices.slice(0, c + 1).entries()) {
      const [entry, mirror] = [target.get(j, c), target.get(i, other)];
      if (largestPart(add(entry, mirror)) > tolerance * largest) {
        throw notSkew(i, j, `(${i}, ${j}) is ${show(entry)} and (${j}, ${i}) is ${show(mirror)}`);
      }
      target.set(j, c, i === j ? 0 : negate(mirror));
    }
  }
  return target;
}

function putRows(A: Block, indices: readonly number[], rows: Block): void {
  const old = lasting(A.dtype, A.rows);
  for (const [c, i] of indices.entries()) replaceRow(A, i, rows.column(c), old);
}

function indicesBelow(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}
