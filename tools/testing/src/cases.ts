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

/** What `body` throws, or undefined. */
export function thrownBy(body: () => unknown): unknown {
  try {
    body();
  } catch (error) {
    return error;
  }
  return undefined;
}
