import type { ElementType, Target } from "../target";

/** Truth values and lane masks are ints. `lanes` is one vector register of reals. */
export type Kind = "int" | "real" | "lanes" | "pointer";

type Arithmetic = "add" | "sub" | "mul" | "div" | "max" | "lt" | "le" | "eq";

/** Everything that a kernel can compute. `max(a, b)` is `b > a ? b : a`, also for NaN. */
export type Operation =
  | `int.${Arithmetic | "min" | "and" | "or" | "shl" | "lowestBit" | "select" | "fromReal"}`
  | `real.${Arithmetic | "neg" | "abs" | "sqrt" | "select" | "load" | "store" | "fromInt"}`
  | `lanes.${"add" | "sub" | "mul" | "div" | "max" | "abs" | "mulAdd" | "mulSub" | "splat" | "blend"}`
  | `lanes.${"equalMask" | "load" | "loadSplat" | "loadMasked" | "store" | "storeMasked"}`
  | `pointer.${"add" | "lowBits" | "prefetch" | "prefetchFar"}`;

/** A memory operation takes its address as two arguments: a pointer and a constant byte offset. */
export type Templates = Readonly<Record<Operation, (...operands: string[]) => string>>;

/** Turns the steps of one kernel into text. Values are passed around as their source text. */
export interface Printer {
  readonly target: Target;
  readonly type: ElementType;
  readonly templates: Templates;
  literal(kind: "int" | "real", value: number): string;
  lanesLiteral(values: readonly number[]): string;
  /** Lane k of the result is lane `picks[k]` of a and b laid end to end. */
  shuffle(a: string, b: string, picks: readonly number[]): string;
  lane(lanes: string, index: number): string;
  /** Slot `slot` of the call frame. */
  argument(kind: "int" | "real", slot: number): string;
  /** The address of entry (0, 0) of an operand, whose element offset is in `slot`. */
  operand(index: number, slot: number): string;
  /** Evaluates `expression` into a new local. */
  define(kind: Kind, expression: string): string;
  assign(local: string, expression: string): void;
  statement(expression: string): void;
  /** Repeats `body` for as long as `condition`, evaluated each time, holds. */
  loop(condition: () => string, body: () => void): void;
  branch(condition: string, then: () => void, otherwise?: () => void): void;
  leave(result: string): void;
  /** Prints the function `name`, whose statements `body` supplies. */
  function(name: string, body: () => void): string;
  /** Wraps functions into a translation unit or a module. */
  unit(names: readonly string[], functions: readonly string[]): string;
}
