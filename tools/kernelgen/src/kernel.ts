import { FRAME } from "./frame";
import { printer, printingWith, times } from "./language/context";
import { leave, when } from "./language/control";
import { Element } from "./language/elements";
import { Operand, Pointer } from "./language/memory";
import { Int, Real } from "./language/values";
import type { Printer } from "./print/printer";

/** An operand has unit row stride unless it is "strided". */
type OperandKind = "in" | "out" | "strided in" | "strided out";
export type ParameterKind = OperandKind | "int" | "real" | "element";
export type Parameters = Readonly<Record<string, ParameterKind>>;

type Arguments<P extends Parameters> = {
  readonly [Name in keyof P]: P[Name] extends OperandKind
    ? Operand
    : { int: Int; real: Real; element: Element }[Exclude<P[Name], OperandKind>];
};

export interface Kernel {
  readonly parameters: Parameters;
  readonly body: (values: never) => void;
}

/** Kernels by name. The order fixes each one's number. */
export type Kernels = Readonly<Record<string, Kernel>>;

/**
 * Defines a kernel. It must stay inside its operands' rows and columns, and `demand` whatever
 * that takes; the caller has checked those against the buffers. It returns 0 unless it `leave`s.
 */
export function kernel<const P extends Parameters>(
  parameters: P,
  body: (values: Arguments<P>) => void,
): Kernel {
  return { parameters, body };
}

/** States part of a kernel's contract. */
export function demand(...conditions: Int[]): void {
  const holds = conditions.reduce((a, b) => a.and(b));
  when(holds.not(), () => leave(FRAME.REFUSED));
}

export interface Slot {
  readonly name: string;
  readonly kind: ParameterKind;
  /** Where the parameter starts in the frame. */
  readonly at: number;
  /** Its number among the operands, if it is one. */
  readonly operand?: number;
}

export function slotsOf(parameters: Parameters): Slot[] {
  let operands = 0;
  let numbers: number = FRAME.NUMBERS;
  const slots = Object.entries(parameters).map(([name, kind]): Slot => {
    if (kind === "int" || kind === "real" || kind === "element") {
      const at = numbers;
      numbers += kind === "element" ? 2 : 1;
      return { name, kind, at };
    }
    return { name, kind, at: FRAME.OPERANDS + operands * FRAME.OPERAND_SIZE, operand: operands++ };
  });
  if (operands > FRAME.MAX_OPERANDS || numbers > FRAME.INSTRUCTION_SET) {
    throw new Error(`${Object.keys(parameters).join(", ")} do not fit in a frame`);
  }
  return slots;
}

/** The source text of all kernels, for the printer's target and element type. */
export function printKernels(kernels: Kernels, output: Printer): string {
  const functions = Object.entries(kernels).map(([name, { parameters, body }]) =>
    output.function(name, () =>
      printingWith(output, () => {
        const values = slotsOf(parameters).map((slot) => [slot.name, readArgument(slot)]);
        body(Object.fromEntries(values) as never);
        leave(0);
      }),
    ),
  );
  return output.unit(Object.keys(kernels), functions);
}

function readArgument({ kind, at, operand }: Slot): Operand | Int | Real | Element {
  const output = printer();
  const integer = (k: number): Int => new Int(output.define("int", output.argument("int", at + k)));
  const number = (k: number): Real =>
    new Real(output.define("real", output.argument("real", at + k)));
  if (operand === undefined) {
    if (kind === "element") return new Element(times(output.type.parts, number));
    return kind === "int" ? integer(0) : number(0);
  }
  const origin = new Pointer(output.define("pointer", output.operand(operand, at + FRAME.OFFSET)));
  const [rows, rowStride] = [integer(FRAME.ROWS), integer(FRAME.ROW_STRIDE)];
  const isStrided = kind.startsWith("strided");
  if (!isStrided) demand(rowStride.eq(1).or(rows.le(1)));
  const columnStride = integer(FRAME.COLUMN_STRIDE);
  return new Operand(origin, rows, integer(FRAME.COLUMNS), isStrided ? rowStride : 1, columnStride);
}
