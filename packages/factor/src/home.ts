// What this package's routines have in common.

/** Any file of the package. CommonJS has no `import.meta`. */
export function home(): string {
  return import.meta.url ?? __filename;
}

/** About a twentieth of a second. */
export const warmUp = 2e9;
