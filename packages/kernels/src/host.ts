import type * as fs from "node:fs";
import type { createRequire } from "node:module";
import type * as os from "node:os";
import type * as v8 from "node:v8";
import type * as workerThreads from "node:worker_threads";

interface Builtins {
  fs: typeof fs;
  module: { createRequire: typeof createRequire };
  os: typeof os;
  v8: typeof v8;
  worker_threads: typeof workerThreads;
}

/** A Node module, if the runtime has it. An `import` would break in browsers and bundlers. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  const id: string = `node:${name}`;
  return globalThis.process?.getBuiltinModule?.(id) as Builtins[Name] | undefined;
}

/** An environment variable, unless it is empty or may not be read. */
export function environment(name: string): string | undefined {
  try {
    return globalThis.process?.env?.[name]?.trim() || undefined;
  } catch {
    return undefined;
  }
}
