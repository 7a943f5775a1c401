// What the examples share that has nothing to do with Pfaffians.
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/** Runs `main` if the module at `url` is the program. Each default has a flag, as in --width 8. */
export function command<Values extends Record<string, number | string>>(
  url: string,
  defaults: Values,
  main: (values: Values) => void,
): void {
  if (!process.argv[1] || realpathSync(process.argv[1]) !== fileURLToPath(url)) return;
  const flags = Object.keys(defaults).map((name) => [name, { type: "string" }] as const);
  try {
    const { values } = parseArgs({ options: Object.fromEntries(flags) });
    const given = Object.entries(values).map(([name, text]) => {
      if (typeof defaults[name] === "string") return [name, text];
      if (text && Number.isFinite(Number(text))) return [name, Number(text)];
      throw new Error(`expected a number for --${name}, got "${text}"`);
    });
    main({ ...defaults, ...Object.fromEntries(given) });
  } catch (error) {
    const usage = Object.entries(defaults).map(([name, value]) => `--${name} ${value}`);
    console.error(`error: ${(error as Error).message}\ndefaults: ${usage.join(" ")}`);
    process.exitCode = 1;
  }
}

export function checkCounts(counts: Record<string, number>, multipleOf = 1): void {
  for (const [name, count] of Object.entries(counts)) {
    if (count > 0 && count % multipleOf === 0) continue;
    const expected = multipleOf === 1 ? "integer" : `multiple of ${multipleOf}`;
    throw new Error(`expected ${name} to be a positive ${expected}, got ${count}`);
  }
}

/** Uniform in [0, 1): a Weyl sequence through MurmurHash3's finalizer. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  const mix = (bits: number, shift: number): number => bits ^ (bits >>> shift);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const bits = Math.imul(mix(Math.imul(mix(state, 16), 0x85ebca6b), 13), 0xc2b2ae35);
    return (mix(bits, 16) >>> 0) / 2 ** 32;
  };
}
