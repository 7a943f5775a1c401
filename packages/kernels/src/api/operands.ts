import {
  type Complex,
  type Dtype,
  LtltError,
  Matrix,
  type MatrixInput,
  type Scalar,
  type StridedInput,
  type Triangle,
  type VectorInput,
} from "@ltlt/matrix";
import {
  badOption,
  im,
  isComplexValue,
  isFiniteScalar,
  isList,
  isStorageOf,
  negate,
  re,
  show,
  TRAITS,
  TRIANGLES,
} from "@ltlt/matrix/internal";
import { Block } from "../block";
import { overlaps } from "./overlap";

/** A vector: a list of elements, or a matrix with one row or one column. */
export type Vector = VectorInput | MatrixInput;

/** A matrix that is written in place: a `Matrix`, or `{ data, shape, … }` over a typed array. */
export type OutputMatrix = StridedInput;

/** A vector that is written in place. A bare typed array holds real numbers. */
export type OutputVector = StridedInput | Float64Array | Float32Array;

/** The factor α or β. */
export type Factor = number | Complex;

/** The checked operands of one call. The output sets the element type. */
export class Operands {
  private constructor(
    private readonly call: string,
    private readonly outputName: string,
    readonly output: Block,
  ) {}

  static writing(call: string, name: string, output: OutputMatrix): Operands {
    const matrix = Matrix.from(output);
    if (matrix.data !== output.data) {
      throw new LtltError(
        "BAD_OPTION",
        `${call} writes ${name} in place, so it must be a Matrix, or { data, shape } over the ` +
          "Float64Array or Float32Array of its dtype",
      );
    }
    const block = Block.of(matrix);
    if (!block.hasDistinctEntries()) {
      throw new LtltError(
        "SHAPE",
        `${call}: entries of ${name} overlap, with stride ${show(matrix.stride)}`,
      );
    }
    return new Operands(call, name, block);
  }

  static writingVector(call: string, name: string, output: OutputVector): Operands {
    const strided = ArrayBuffer.isView(output)
      ? { data: output, shape: [output.length, 1] }
      : output;
    const { output: block } = Operands.writing(call, name, strided);
    return new Operands(call, name, asColumn(call, name, block));
  }

  /** The order of the output, which must be square. */
  order(): number {
    this.expect(this.outputName, this.output, this.output.rows, this.output.rows);
    return this.output.rows;
  }

  /** An input. An extent that is `undefined` may be anything. */
  matrix(name: string, input: MatrixInput, rows?: number, columns?: number): Block {
    const block = this.read(name, input);
    // No rows cannot tell their length.
    const isBare = Array.isArray(input) && input.length === 0;
    const shaped = isBare ? block.part(0, 0, 0, columns ?? 0) : block;
    return this.expect(name, shaped, rows ?? shaped.rows, columns ?? shaped.columns);
  }

  vector(name: string, input: Vector, length?: number): Block {
    const block = asColumn(this.call, name, this.read(name, vectorAsMatrix(input)));
    if (block.rows === (length ?? block.rows)) return block;
    throw new LtltError(
      "SHAPE",
      `${this.call}: expected ${name} to have length ${length}, got ${block.rows}`,
    );
  }

  factor(name: string, value: Factor): Scalar {
    const isComplex = TRAITS[this.output.dtype].parts === 2;
    if (typeof value !== "number" && !(isComplex && isComplexValue(value))) {
      throw badOption(name, isComplex ? "a number or { re, im }" : "a real number", value);
    }
    if (!isFiniteScalar(value)) {
      throw new LtltError(
        "NOT_FINITE",
        `${this.call}: expected a finite ${name}, got ${show(value)}`,
      );
    }
    return im(value) === 0 ? re(value) : value;
  }

  private read(name: string, input: MatrixInput): Block {
    const { dtype } = this.output;
    const given: Matrix = Matrix.from(input);
    const block = Block.of(given.dtype === dtype ? given : this.convert(name, input, given, dtype));
    if (overlaps(block, this.output)) {
      throw new LtltError(
        "SHAPE",
        `${this.call}: ${this.outputName} overlaps ${name}; copy one of them`,
      );
    }
    return block;
  }

  /** Plain arrays have no precision of their own, so they take the output's. */
  private convert(name: string, input: MatrixInput, given: Matrix, dtype: Dtype): Matrix {
    const isTyped = "data" in input && input.data === given.data;
    if (!isTyped && TRAITS[given.dtype].parts <= TRAITS[dtype].parts) return given.copy(dtype);
    throw new LtltError(
      "BAD_OPTION",
      `${this.call}: ${name} is ${given.dtype} but ${this.outputName} is ${dtype}; convert with Matrix.copy`,
    );
  }

  private expect(name: string, block: Block, rows: number, columns: number): Block {
    if (block.rows === rows && block.columns === columns) return block;
    throw new LtltError(
      "SHAPE",
      `${this.call}: expected ${name} to be ${rows}×${columns}, got ${block.rows}×${block.columns}`,
    );
  }
}

export function vectorAsMatrix(input: Vector): MatrixInput {
  if (isStorageOf("float64", input) || isStorageOf("float32", input)) {
    return { data: input, shape: [input.length, 1] };
  }
  return (isList(input) && !isList(input[0]) ? [input] : input) as MatrixInput;
}

export function asColumn(call: string, name: string, block: Block): Block {
  if (block.columns === 1) return block;
  if (block.rows === 1) return block.transposed();
  throw new LtltError(
    "SHAPE",
    `${call}: expected ${name} to be a vector, got ${block.rows}×${block.columns}`,
  );
}

export function isLower(triangle: Triangle): boolean {
  if (!TRIANGLES.includes(triangle)) throw badOption("triangle", '"lower" or "upper"', triangle);
  return triangle === "lower";
}

/** A skew matrix's upper triangle is the lower triangle of its transpose, which is its negative. */
export function asLower(triangle: Triangle, alpha: Scalar, skew: Block): [Scalar, Block] {
  return isLower(triangle) ? [alpha, skew] : [negate(alpha), skew.transposed()];
}
