// Builds the kernels: WebAssembly always, and an addon for each platform that can be
// compiled here. LTLT_PLATFORMS lists platforms that must be built; the default is this one, if it can.
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  buildAddon,
  buildWasm,
  compress,
  ELEMENT_TYPES,
  FRAME,
  findCompiler,
  HOST,
  machineOf,
  printBindings,
} from "@ltlt/kernelgen";
import { buildSync } from "esbuild";
import { version } from "../package.json";
import * as kernels from "./entry-points";
import { rightStep } from "./inlined/panels";
import { NATIVE_TARGETS, WASM_TARGETS } from "./targets";

const root = fileURLToPath(new URL("..", import.meta.url));
const generated = join(root, "generated");

async function writeModule(name: string, text: string): Promise<void> {
  await writeFile(join(generated, name), `// Written by build-time/generate.ts.\n${text}\n`);
}

async function writeInterface(): Promise<void> {
  const tiles = [...Object.values(NATIVE_TARGETS).flat(), ...WASM_TARGETS].map((target) => {
    const { name, vectorBytes, tileVectors, tileColumns, isWasm } = target;
    const rightSteps = ELEMENT_TYPES.map((type) => [type.name, rightStep(machineOf(target, type))]);
    return [
      name,
      { vectorBytes, tileVectors, tileColumns, isWasm, rightStep: Object.fromEntries(rightSteps) },
    ];
  });
  const constants = { VERSION: version, TILES: Object.fromEntries(tiles) };
  const declarations = Object.entries(constants).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value)} as const;`,
  );
  // The bundler turns the members of an enum into literals.
  const slots = Object.entries(FRAME).map(([name, value]) => `${name} = ${value}`);
  declarations.push(`export enum FRAME { ${slots.join(", ")} }`);
  await writeModule("constants.ts", declarations.join("\n"));
  const imports = `import type { Scalar } from "@ltlt/matrix";
import { im, re } from "@ltlt/matrix/internal";
import type { Block } from "../src/block";
import { call } from "../src/engine/call";
import { frame } from "../src/engine/engine";`;
  await writeModule("kernels.ts", printBindings(kernels, imports));
}

/** The worker is embedded as text, so that it survives any bundler. */
async function writeWorker(): Promise<void> {
  const entryPoints = [join(root, "src/threads/worker.ts")];
  const [bundle] = buildSync({ entryPoints, bundle: true, minify: true, write: false }).outputFiles;
  await writeModule(
    "worker.ts",
    `export const WORKER_SOURCE: string = ${JSON.stringify(bundle.text)};`,
  );
}

async function writeWasm(): Promise<void> {
  const modules = WASM_TARGETS.map((target) =>
    ELEMENT_TYPES.map((type) => buildWasm(kernels, target, type)),
  );
  const entries = WASM_TARGETS.map(({ name }, set) => {
    // The same choice as in src/engine/wasm-modules.ts.
    const baseOf = (type: number): Uint8Array | undefined => modules[0][set > 0 ? type : type - 1];
    const packed = modules[set].map((bytes, type) => compress(bytes, baseOf(type)));
    return [name, packed.map((bytes) => Buffer.from(bytes).toString("base64"))];
  });
  const table = JSON.stringify(Object.fromEntries(entries));
  // A runtime only skims a function until it is called, and a native run never calls this one.
  const text = `export function packedModules(): Record<string, string[]> { return ${table}; }`;
  await writeModule("wasm.ts", text);
}

async function writeAddons(): Promise<void> {
  const required = process.env.LTLT_PLATFORMS?.split(",");
  await rm(join(root, "prebuilds"), { recursive: true, force: true });
  for (const platform of required ?? [HOST]) {
    const compiler = findCompiler(platform);
    if (compiler === undefined) {
      if (required) throw new Error(`no C compiler for ${platform}`);
      console.log(`No C compiler for ${platform}: building WebAssembly alone.`);
      return;
    }
    const build = {
      kernels,
      platform,
      targets: NATIVE_TARGETS[platform.split("-")[1]],
      glue: join(root, "build-time/glue.c"),
      workFolder: join(generated, platform),
      output: join(root, "prebuilds", `${platform}.node`),
    };
    await buildAddon(build, compiler);
  }
}

await mkdir(generated, { recursive: true });
await writeInterface();
await writeWorker();
await writeAddons();
await writeWasm();
