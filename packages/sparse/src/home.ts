// What this package's routines have in common.

/** Any file of the package. CommonJS has no `import.meta`. */
export function home(): string {
  return import.meta.url ?? __filename;
}

/** About a third of a second. */
export const warmUp = 1.4e10;
