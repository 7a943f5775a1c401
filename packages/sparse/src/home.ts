/** A file of this package, from which workers find its routines. CommonJS has no `import.meta`. */
export function home(): string {
  return import.meta.url ?? __filename;
}
