/** Why a call failed. */
export type ErrorCode =
  | "SHAPE"
  | "NOT_SKEW"
  | "NOT_FINITE"
  | "NOT_PLANAR"
  | "SINGULAR"
  | "BREAKDOWN"
  | "TOO_LARGE"
  | "BAD_OPTION"
  | "BAD_FILE"
  | "BAD_STATE";

/** Where a failure was found. Indices start at 0. */
export interface ErrorPlace {
  readonly row?: number;
  readonly column?: number;
  /** The member of a batch. */
  readonly index?: number;
}

const BRAND = Symbol.for("ltlt.error");

/** The error that every ltlt package throws. Branch on `code`; the message is for people. */
export class LtltError extends Error implements ErrorPlace {
  override readonly name: string = "LtltError";
  readonly code: ErrorCode;
  declare readonly row?: number;
  declare readonly column?: number;
  declare readonly index?: number;

  constructor(code: ErrorCode, message: string, place: ErrorPlace = {}) {
    super(message);
    this.code = code;
    for (const key of ["row", "column", "index"] as const) {
      if (place[key] !== undefined) Object.assign(this, { [key]: place[key] });
    }
    Object.defineProperty(this, BRAND, { value: true });
  }

  /**
   * One program may load both the ESM and the CJS copy of this class.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

/** A short rendering of any value, for "expected…, got…" messages. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => typeof item !== "object");
    return isShort ? `[${value.map(show).join(", ")}]` : `an array of length ${value.length}`;
  }
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  if ("re" in value && "im" in value) return `{ re: ${show(value.re)}, im: ${show(value.im)} }`;
  return "an object";
}
