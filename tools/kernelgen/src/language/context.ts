import type { Printer } from "../print/printer";
import type { ElementType, Target } from "../target";

let current: Printer | undefined;

/** Runs a kernel's TypeScript, whose every step `printer` writes down. */
export function printingWith(next: Printer, body: () => void): void {
  current = next;
  try {
    body();
  } finally {
    current = undefined;
  }
}

export function printer(): Printer {
  if (current === undefined) throw new Error("kernel code ran outside of a kernel");
  return current;
}

/** What a kernel is being specialized for. */
export interface Machine extends Omit<Target, "name">, Omit<ElementType, "name"> {
  /** Reals in a vector. */
  readonly laneCount: number;
  /** Elements in a vector. */
  readonly width: number;
  readonly elementBytes: number;
}

export function machine(): Machine {
  const { target, type } = printer();
  return machineOf(target, type);
}

export function machineOf(target: Target, type: ElementType): Machine {
  const laneCount = target.vectorBytes / type.realBytes;
  const elementBytes = type.realBytes * type.parts;
  return { ...target, ...type, laneCount, width: laneCount / type.parts, elementBytes };
}

/** `[make(0), …, make(count − 1)]`. Loops over such arrays are unrolled in the output. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
