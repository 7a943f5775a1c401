import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadLibrary, type SharedLibrary } from "./fortran";

/** Builds and loads a few lines of C; undefined if the compiler or a library is missing. */
export function compile(text: string, ...libraries: string[]): SharedLibrary | undefined {
  const folder = mkdtempSync(join(tmpdir(), "ltlt-bench-"));
  try {
    const [source, output] = [join(folder, "loop.c"), join(folder, "loop.so")];
    writeFileSync(source, text);
    const flags = ["-O2", "-shared", "-fPIC", source, "-o", output, ...libraries];
    const { status } = spawnSync(process.env.CC || "cc", flags);
    return status === 0 ? loadLibrary(output) : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
