import { LtltError, show } from "./error";

/** Refuses unknown keys: a misspelt option must not be dropped in silence. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new LtltError("BAD_OPTION", `expected an options object, got ${show(options)}`);
  }
  for (const name in options) {
    if (!known.includes(name)) {
      throw new LtltError("BAD_OPTION", `unknown option "${name}"; use ${known.join(", ")}`);
    }
  }
}

/** For a method that takes no options. `map` passes an index in their place, which does no harm. */
export function checkNoOptions(options: unknown, advice: string): void {
  if (typeof options !== "object") return;
  for (const name in options)
    throw new LtltError("BAD_OPTION", `unknown option "${name}"; ${advice}`);
}

/** Like the other checks here, this lets `undefined` pass: it stands for the default. */
export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw badOption(name, `one of ${choices.map(show).join(", ")}`, value);
}

export function checkBoolean(name: string, value: unknown): void {
  if (value === undefined || typeof value === "boolean") return;
  throw badOption(name, "true or false", value);
}

export function checkPositiveInteger(name: string, value: unknown): void {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) > 0)) return;
  throw badOption(name, "a positive integer", value);
}

export function checkNonNegative(name: string, value: unknown): void {
  if (value === undefined || (typeof value === "number" && value >= 0)) return;
  throw badOption(name, "a number that is 0 or more", value);
}

export function badOption(name: string, expected: string, value: unknown): LtltError {
  return new LtltError("BAD_OPTION", `expected ${name} to be ${expected}, got ${show(value)}`);
}
