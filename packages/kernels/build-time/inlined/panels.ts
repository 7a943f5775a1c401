import { type Lanes, type Machine, machine, type Pointer } from "@ltlt/kernelgen";

/** The rows in a panel of the left operand. */
export function tileRows(): number {
  return machine().tileVectors * machine().width;
}

/**
 * Elements per step of depth in a panel of the right operand. For WebAssembly each real is packed
 * as a whole vector, since a splatting load takes V8 two instructions.
 */
export function rightStep({ tileColumns, laneCount, isWasm }: Machine = machine()): number {
  return isWasm ? tileColumns * laneCount : tileColumns;
}

/** One part of element j of such a step, in every lane. */
export function rightSplat(step: Pointer, j: number, part: number): Lanes {
  return machine().isWasm ? splatPlace(step, j, part).load() : step.at(j).splatPart(part);
}

export function splatPlace(step: Pointer, j: number, part: number): Pointer {
  const { parts, width } = machine();
  return step.at((j * parts + part) * width);
}
