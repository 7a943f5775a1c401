import { permutationSign, trustedInverse, Wide } from "@ltlt/factor/internal";
import { type Block, copy, STRICTLY_LOWER } from "@ltlt/kernels/internal";
import type { VectorInput } from "@ltlt/matrix";
import { planesRung } from "@ltlt/sparse/internal";
import { Columns } from "../core/columns";
import type { System } from "../core/control";
import type { Table } from "../core/table";
import { checkRow, copyRow } from "./read-row";

/**
 * A matrix and its inverse. Index i lies at `places[i]` of the table, so that removing an index
 * moves just one other.
 */
export class MatrixState implements System {
  places: Int32Array;
  /** Whether each index lies at its own number. */
  isInOrder = true;
  private readonly incoming: Columns;

  constructor(
    readonly table: Table,
    /** For the skew-symmetry of proposed rows. */
    readonly tolerance: number,
  ) {
    this.places = new Int32Array(table.order).map((_, i) => i);
    this.incoming = new Columns(table.dtype);
  }

  clone(): MatrixState {
    const { isInOrder, places } = this;
    return Object.assign(new MatrixState(this.table.clone(), this.tolerance), {
      isInOrder,
      places: places.slice(),
    });
  }

  /** Indices that are being appended lie at their own numbers. */
  placeOf(i: number): number {
    return i < this.table.order ? this.places[i] : i;
  }

  /** Copies row i into a contiguous vector, by place, without yet checking that it is finite. */
  readRow(row: VectorInput, i: number, target: Block): void {
    if (this.isInOrder) {
      copyRow(row, i, target);
      return;
    }
    const given = this.incoming.take(target.rows, 1);
    copyRow(row, i, given);
    const { parts } = this.table;
    const [from, to] = [given.store.data, target.store.data];
    for (let j = 0; j < target.rows; j++) {
      const at = (target.offset + this.placeOf(j)) * parts;
      to[at] = from[j * parts];
      if (parts === 2) to[at + 1] = from[2 * j + 1];
    }
  }

  /** Checks that row i, of this length, is finite, and returns its largest real or imaginary part. */
  largestIn(row: VectorInput, i: number, length: number): number {
    const given = this.incoming.take(length, 1);
    copyRow(row, i, given);
    return checkRow(row, i, given);
  }

  /** Exchanges the matrix's row at this place with `row`, which is contiguous. */
  exchangeRow(place: number, row: Block): void {
    const { M, parts, order } = this.table;
    const [matrix, vector] = [M.store.data, row.store.data];
    const step = M.columnStride * parts;
    for (let part = 0; part < parts; part++) {
      let k = row.offset * parts + part;
      // Above the diagonal, the square holds the transpose.
      for (
        let j = 0, at = M.position(0, place) * parts + part;
        j < place;
        j++, at += parts, k += parts
      ) {
        const old = matrix[at];
        matrix[at] = vector[k];
        vector[k] = old;
      }
      k += parts;
      for (
        let j = place + 1, at = M.position(place, j) * parts + part;
        j < order;
        j++, at += step, k += parts
      ) {
        const old = matrix[at];
        matrix[at] = -vector[k];
        vector[k] = -old;
      }
    }
  }

  refactor(): Wide {
    const { table } = this;
    if (table.order === 0) return new Wide(1);
    const { inverse, pfaffian } = trustedInverse(table.given, planesRung);
    copy(inverse, table.M, STRICTLY_LOWER);
    return pfaffian.multiply(permutationSign(this.places.subarray(0, table.order)));
  }

  residual(x: Block, y: Block): void {
    this.table.times(1, x, y);
    this.table.addGivenTimes(-1, y, x);
  }
}
