import { LtltError } from "@ltlt/matrix";
import { packedModules } from "../../generated/wasm";
import { builtin } from "../host";

export const WASM_SETS = ["relaxed-simd", "simd128"] as const;
export type WasmSet = (typeof WASM_SETS)[number];

/** (module (func (param v128) (result v128) (f64x2.relaxed_madd 0 0 0))) */
const RELAXED_PROBE = "AGFzbQEAAAABBgFgAXsBewMCAQAKDQELACAAIAAgAP2HAgs=";

const compiled = new Map<string, WebAssembly.Module>();

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Undoes the generator's `compress`, which describes the format. */
function expand(packed: Uint8Array, base: Uint8Array): Uint8Array<ArrayBuffer> {
  let read = 0;
  const number = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      value |= (packed[read] & 127) << shift;
      if (packed[read++] < 128) return value;
    }
  };
  const bytes = new Uint8Array(base.length + number());
  bytes.set(base);
  for (let at = base.length, distance = 1; at < bytes.length; ) {
    const head = packed[read++];
    let count = (head >> 1) & 3;
    let length = head >> 3;
    if (count === 3) count += number();
    if (length === 31) length += number();
    for (; count > 0; count--) bytes[at++] = packed[read++];
    if ((head & 1) === 0) distance = number();
    for (; length > 0; length--, at++) bytes[at] = bytes[at - distance];
  }
  return bytes.subarray(base.length);
}

/** Each module is stored as its difference from a similar one. */
function bytesOf(set: WasmSet, type: number): Uint8Array<ArrayBuffer> {
  const [first] = WASM_SETS;
  const baseType = set === first ? type - 1 : type;
  const base = baseType < 0 ? new Uint8Array(0) : bytesOf(first, baseType);
  return expand(decode(packedModules()[set][type]), base);
}

function hasRelaxedSimd(): boolean {
  return WebAssembly.validate(decode(RELAXED_PROBE));
}

/**
 * Node 20's V8 has the final form of relaxed SIMD, but behind a flag that the next V8 dropped. All
 * threads share the flag, so it stays on: turning it off could fail another thread's compilation.
 */
export function supports(set: WasmSet): boolean {
  if (set === "simd128" || hasRelaxedSimd()) return true;
  const versions = globalThis.process?.versions;
  if (versions?.v8?.startsWith("11.3.") && !versions.bun && !versions.deno)
    builtin("v8")?.setFlagsFromString("--experimental-wasm-relaxed-simd");
  return hasRelaxedSimd();
}

/** The kernels of one element type, compiled when first wanted. */
export function wasmModule(set: WasmSet, type: number, isShared: boolean): WebAssembly.Module {
  const key = `${set} ${type} ${isShared}`;
  let module = compiled.get(key);
  if (module === undefined) {
    const bytes = bytesOf(set, type);
    if (isShared) {
      // The only import is "memory". After its name come its kind, then flags, of which 2 is "shared".
      const name = String.fromCharCode(...bytes.subarray(0, 256)).indexOf("memory");
      bytes[name + "memory".length + 1] |= 2;
    }
    module = compile(bytes);
    compiled.set(key, module);
  }
  return module;
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    throw new LtltError(
      "BAD_STATE",
      `cannot compile WebAssembly (${(error as Error).message}); it needs SIMD, and a Content ` +
        "Security Policy must allow 'wasm-unsafe-eval'",
    );
  }
}
