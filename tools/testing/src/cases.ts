import { readFileSync } from "node:fs";
import type { Value } from "./plain";

/** A small matrix with its answer, from expansion by minors in 700 digits, or its error code. */
export interface Case {
  name: string;
  rows: Value[][];
  sign?: Value;
  logAbs?: number | "-Infinity";
  pfaffian?: Value;
  error?: string;
}

export const CASES: readonly Case[] = JSON.parse(
  readFileSync(new URL("../fixtures/cases.json", import.meta.url), "utf8"),
);

/** A model of physics.ts, and the Pfaffian of its entries as rounded to `form`, from 200 to 5000 bits. */
export interface HardCase {
  builder: string;
  args: number[];
  form: "float64" | "float32" | "band";
  /** Whether it must be right with no options. */
  plain: boolean;
  sign: number;
  logAbs: number;
}

export const HARD_CASES: readonly HardCase[] = JSON.parse(
  readFileSync(new URL("../fixtures/hard-matrices.json", import.meta.url), "utf8"),
);

/** A model of physics.ts with some products A[i][j]·A⁻¹[j][i], from Arb's ball arithmetic. */
export interface HardInverse extends Omit<HardCase, "form" | "plain"> {
  products: [i: number, j: number, p: number][];
}

export const HARD_INVERSES: readonly HardInverse[] = JSON.parse(
  readFileSync(new URL("../fixtures/hard-inverses.json", import.meta.url), "utf8"),
);

/** What `body` throws, or undefined. */
export function thrownBy(body: () => unknown): unknown {
  try {
    body();
  } catch (error) {
    return error;
  }
  return undefined;
}
