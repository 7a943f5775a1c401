import { VERSION } from "../generated/constants";
import { builtin } from "./host";

/**
 * Where this platform's addon may be, the cheapest guess first. This file and its build both lie one
 * folder deep. It throws where there are no files, as in a browser.
 */
export function* addonPaths(): Generator<string> {
  const platform = `${process.platform}-${process.arch}`;
  // In a variable, so that bundlers do not take the path for an asset. CommonJS has none.
  const base: string | undefined = import.meta.url;
  const folder = base === undefined ? __dirname : pathOf(new URL(".", base));
  const beside = (relative: string): string =>
    inLocalForm(`${folder.replace(/\/$/, "")}/${relative}`);
  yield beside(`../prebuilds/${platform}.node`);
  // A release has a package for each platform. The file's name keeps other versions' addons out.
  const released = `addon-${platform}/${VERSION}.node`;
  yield beside(`../../${released}`);
  let resolved: string | undefined;
  try {
    resolved = builtin("module")?.createRequire(beside("index.js")).resolve(`@ltlt/${released}`);
  } catch {}
  if (resolved !== undefined) yield resolved;
}

function pathOf({ protocol, host, pathname }: URL): string {
  if (protocol !== "file:") throw new Error("the package was not loaded from a file");
  return (host && `//${host}`) + decodeURIComponent(pathname);
}

function inLocalForm(path: string): string {
  return process.platform === "win32" ? path.replace(/^\/(?=\w:)/, "").replaceAll("/", "\\") : path;
}
