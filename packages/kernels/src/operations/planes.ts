// Matrices in fixed point, as planes of digits. Their products are ordinary ones, which do not round.
import type { Dtype } from "@ltlt/matrix";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { scratch } from "../engine/scratch";
import { ALL } from "./region";

/** Column j·count + p of the block has digit p of column j. It is in double precision, and direct. */
export class Planes {
  constructor(
    readonly block: Block,
    readonly count: number,
  ) {}

  /** Garbage, inside `withScratch`. */
  static scratch(dtype: Dtype, rows: number, columns: number, count: number): Planes {
    return new Planes(scratch(dtype, rows, columns * count), count);
  }

  get rows(): number {
    return this.block.rows;
  }

  get columns(): number {
    return (this.block.columns / this.count) | 0;
  }

  part(i: number, j: number, rows: number, columns: number): Planes {
    return new Planes(this.block.part(i, j * this.count, rows, columns * this.count), this.count);
  }

  plane(p: number): Block {
    return this.block.everyColumn(p, this.count);
  }

  clear(): this {
    kernel.scale(this.block, 0, ALL.low, ALL.high);
    return this;
  }

  assign(from: Planes, sign: 1 | -1 = 1): this {
    kernel.copy(from.block, this.block, sign, ALL.low, ALL.high);
    return this;
  }
}

/** sign·RADIX^shift·A·Bᵀ, or the same with B itself if `isTransposed`. */
export interface PlanesProduct {
  readonly sign: 1 | -1;
  readonly A: Planes;
  readonly B: Planes;
  readonly isTransposed?: boolean;
  readonly shift?: number;
}
