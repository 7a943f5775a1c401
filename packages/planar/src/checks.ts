import { LtltError } from "@ltlt/pfaffian";

/** For "expected…, got…" messages. */
export function describe(value: unknown): string {
  return typeof value === "number" || value == null
    ? String(value)
    : `a value of type ${typeof value}`;
}

export function checkList(name: string, list: ArrayLike<number>, length?: number): void {
  if (typeof list !== "object" || !Number.isInteger(list?.length))
    throw new LtltError("SHAPE", `expected ${name} to be a list of numbers, got ${describe(list)}`);
  if (length !== undefined && list.length !== length) {
    const message = `expected ${name} to have ${length} entries, one for each edge, got ${list.length}`;
    throw new LtltError("SHAPE", message);
  }
}

export function checkVertex(name: string, vertex: number, order: number, index?: number): void {
  if (Number.isInteger(vertex) && vertex >= 0 && vertex < order) return;
  const place = index === undefined ? name : `${name}[${index}]`;
  const message = `expected ${place} to be one of the ${order} vertices, which count from 0, got ${describe(vertex)}`;
  throw new LtltError("SHAPE", message, { index });
}

/** A copy of a finite number for each edge. */
export function readPerEdge(
  name: string,
  list: ArrayLike<number>,
  edgeCount: number,
): Float64Array {
  checkList(name, list, edgeCount);
  return new Float64Array(edgeCount).map((_, index) => {
    const value = list[index];
    if (Number.isFinite(value)) return value;
    const message = `expected ${name}[${index}] to be a finite number, got ${describe(value)}`;
    throw new LtltError(typeof value === "number" ? "NOT_FINITE" : "SHAPE", message, { index });
  });
}

/** `random`, with each of its results checked. */
export function checkedRandom(random: () => number): () => number {
  if (typeof random !== "function") {
    const message = `expected random to be a function like Math.random, got ${describe(random)}`;
    throw new LtltError("BAD_OPTION", message);
  }
  return () => {
    const value = random();
    if (typeof value === "number" && value >= 0 && value < 1) return value;
    const message = `expected random to give a number from 0 up to, but without, 1, got ${describe(value)}`;
    throw new LtltError("BAD_OPTION", message);
  };
}
