import { WASM } from "../../generated/wasm";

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

export function supports(set: WasmSet): boolean {
  return set === "simd128" || WebAssembly.validate(decode(RELAXED_PROBE));
}

/** The kernels of one element type, compiled when first wanted. */
export function wasmModule(set: WasmSet, type: number, isShared: boolean): WebAssembly.Module {
  const key = `${set} ${type} ${isShared}`;
  let module = compiled.get(key);
  if (module === undefined) {
    const bytes = decode(WASM[set][type]);
    if (isShared) {
      // The only import is "memory". After its name come its kind, then flags, of which 2 is "shared".
      const name = String.fromCharCode(...bytes.subarray(0, 256)).indexOf("memory");
      bytes[name + "memory".length + 1] |= 2;
    }
    module = new WebAssembly.Module(bytes);
    compiled.set(key, module);
  }
  return module;
}
