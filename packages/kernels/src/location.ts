/**
 * Where this platform's addon would be. This file and its build both lie one folder deep. It throws
 * where there are no files, as in a browser.
 */
export function addonPath(): string {
  const relative = `../prebuilds/${process.platform}-${process.arch}.node`;
  // In a variable, so that bundlers do not take the path for an asset. CommonJS has none.
  const base: string | undefined = import.meta.url;
  if (base === undefined) return `${__dirname}/${relative}`;
  const url = new URL(relative, base);
  if (url.protocol !== "file:") throw new Error("the package was not loaded from a file");
  return decodeURIComponent(url.pathname);
}
