import { mkdir, rename, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { FRAME } from "./frame";
import { type Kernels, printKernels } from "./kernel";
import { cPrinter } from "./print/c";
import { ELEMENT_TYPES, type Target } from "./target";
import { execute, linkFlags } from "./toolchain";

export interface AddonBuild {
  readonly kernels: Kernels;
  readonly targets: readonly Target[];
  /** As `${process.platform}-${process.arch}`. */
  readonly platform: string;
  /** The hand-written Node-API glue. */
  readonly glue: string;
  readonly workFolder: string;
  readonly output: string;
}

const TARGET_FLAGS: Partial<Record<Target["name"], string[]>> = {
  avx512: ["-mavx512f", "-mavx512dq", "-mavx512vl", "-mavx512bw", "-mfma", "-mbmi2"],
  avx2: ["-mavx2", "-mfma", "-mbmi2"],
};

// No libc, so that one binary serves glibc and musl. No contraction, so that only the
// multiply-adds that a kernel asks for are fused, whatever the compiler.
const COMMON_FLAGS = [
  "-O2",
  "-ffreestanding",
  "-fno-stack-protector",
  "-fno-strict-aliasing",
  "-fno-math-errno",
  "-ffp-contract=off",
  "-fvisibility=hidden",
];

export async function buildAddon(build: AddonBuild, compiler: readonly string[]): Promise<void> {
  const { kernels, platform, workFolder, output } = build;
  const run = (...flags: string[]): Promise<void> => execute([...compiler, ...flags]);
  await mkdir(workFolder, { recursive: true });
  await mkdir(dirname(output), { recursive: true });

  const units = build.targets.flatMap((target) => ELEMENT_TYPES.map((type) => ({ target, type })));
  const objects = units.map(({ target, type }) =>
    join(workFolder, `${target.name}-${type.name}.o`),
  );
  const queue = units.entries();
  const compileQueued = async (): Promise<void> => {
    for (const [index, { target, type }] of queue) {
      const source = objects[index].replace(/\.o$/, ".c");
      await writeFile(source, printKernels(kernels, cPrinter(target, type)));
      const flags = TARGET_FLAGS[target.name] ?? [];
      await run(...COMMON_FLAGS, ...flags, "-c", source, "-o", objects[index]);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, compileQueued));

  const headers = createRequire(import.meta.url)("node-api-headers") as { include_dir: string };
  await run(
    ...COMMON_FLAGS,
    ...Object.entries(FRAME).map(([name, value]) => `-DFRAME_${name}=${value}`),
    `-DKERNEL_COUNT=${Object.keys(kernels).length}`,
    `-I${headers.include_dir}`,
    ...(await linkFlags(platform, workFolder)),
    build.glue,
    ...objects,
    "-o",
    `${output}.partial`,
  );
  await rename(`${output}.partial`, output);
}
