// How an addon is compiled and linked for each platform. One Linux machine with clang and lld builds them all.
import { execFile, spawnSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";

export const HOST = `${process.platform}-${process.arch}`;

const TRIPLES: Record<string, string> = {
  "linux-x64": "x86_64-linux-gnu",
  "linux-arm64": "aarch64-linux-gnu",
  "darwin-x64": "x86_64-apple-macos11",
  "darwin-arm64": "arm64-apple-macos11",
  "win32-x64": "x86_64-pc-windows-msvc",
};

/** macOS loads nothing that does not name libSystem. The lazy binder is all that is taken from it. */
const LIB_SYSTEM = `--- !tapi-tbd
tbd-version: 4
targets: [ x86_64-macos, arm64-macos ]
install-name: /usr/lib/libSystem.B.dylib
exports:
  - targets: [ x86_64-macos, arm64-macos ]
    symbols: [ dyld_stub_binder ]
...
`;

const KERNEL32 = "LIBRARY kernel32.dll\nEXPORTS\nGetModuleHandleW\nGetProcAddress\n";

export async function execute([command, ...flags]: readonly string[]): Promise<void> {
  await promisify(execFile)(command, flags);
}

const isCrossBuilt = (platform: string): boolean => platform !== HOST || platform === "win32-x64";

/** The command that compiles for `platform`, if this machine has one: $CC, cc or clang. */
export function findCompiler(platform: string): string[] | undefined {
  if (!(platform in TRIPLES)) return undefined;
  const command = isCrossBuilt(platform)
    ? ["clang", `--target=${TRIPLES[platform]}`]
    : (process.env.CC ?? "cc").split(" ");
  const probe = spawnSync(command[0], [...command.slice(1), "-x", "c", "-fsyntax-only", "-"], {
    input: "int main(void) { return 0; }",
  });
  return probe.status === 0
    ? [...command, ...(platform === "win32-x64" ? [] : ["-fPIC"])]
    : undefined;
}

/** Writes the descriptions of the system's libraries that they need into `folder`. */
export async function linkFlags(platform: string, folder: string): Promise<string[]> {
  const bare = ["-shared", "-nostdlib", ...(isCrossBuilt(platform) ? ["-fuse-ld=lld"] : [])];
  if (platform === "win32-x64") {
    const [list, library] = [join(folder, "kernel32.def"), join(folder, "kernel32.lib")];
    await writeFile(list, KERNEL32);
    await execute(["lld-link", "-machine:x64", `-def:${list}`, `-out:${library}`]);
    return [...bare, library, `-Wl,-noentry,-brepro,-implib:${join(folder, "unused.lib")}`];
  }
  if (platform.startsWith("linux"))
    return [...bare, "-s", ...(platform === "linux-arm64" ? ["-mno-outline-atomics"] : [])];
  const bundle = ["-bundle", "-undefined", "dynamic_lookup"];
  if (!isCrossBuilt(platform)) return bundle;
  const library = join(folder, "libSystem.tbd");
  await writeFile(library, LIB_SYSTEM);
  return [...bundle, ...bare.slice(1), "-mlinker-version=520", library];
}
