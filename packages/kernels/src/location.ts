/** Where this platform's addon would be. This file and its build both lie one folder deep. */
export function addonUrl(): URL {
  // In a variable, so that bundlers do not take the path for an asset.
  const base = import.meta.url;
  return new URL(`../prebuilds/${process.platform}-${process.arch}.node`, base);
}
