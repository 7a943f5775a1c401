import type { ElementType, Target } from "../target";

/** The types, and the few vector operations that C's vector extensions have no spelling for. */
export function cPrelude(target: Target, type: ElementType): string {
  const isDouble = type.realBytes === 8;
  const count = target.vectorBytes / type.realBytes;
  const bits = Array.from({ length: count }, (_, lane) => 2 ** lane).join(", ");
  return `
#include <${target.name === "neon" ? "arm_neon.h" : "immintrin.h"}>
typedef long long Int;
typedef char *Pointer;
typedef ${isDouble ? "double" : "float"} Real;
typedef Real Lanes __attribute__((vector_size(${target.vectorBytes})));
typedef Lanes Unaligned __attribute__((aligned(${type.realBytes})));
typedef ${isDouble ? "long long" : "int"} Bits __attribute__((vector_size(${target.vectorBytes})));
#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Bits){__VA_ARGS__})
#endif
INLINE Lanes splat(Real x) { return (Lanes){${Array(count).fill("x").join(", ")}}; }
INLINE Lanes absolute(Lanes a) { return (Lanes)((Bits)a & ~(Bits)splat(-0.0)); }
INLINE Bits spread(Int mask) { Bits bit = {${bits}}; return (Bits)((bit & (int)mask) == bit); }
INLINE Lanes pick(Bits m, Lanes a, Lanes b) { return (Lanes)(((Bits)a & m) | ((Bits)b & ~m)); }
${Object.entries(intrinsics(target, isDouble, count))
  .map(([name, body]) => `INLINE ${SIGNATURES[name as Intrinsic]} { ${body}; }`)
  .join("\n")}`;
}

const SIGNATURES = {
  mulAdd: "Lanes mulAdd(Lanes a, Lanes b, Lanes c)",
  mulSub: "Lanes mulSub(Lanes a, Lanes b, Lanes c)",
  maximum: "Lanes maximum(Lanes a, Lanes b)",
  blend: "Lanes blend(Int mask, Lanes a, Lanes b)",
  equalMask: "Int equalMask(Lanes a, Lanes b)",
  loadMasked: "Lanes loadMasked(Real *p, Int mask)",
  storeMasked: "void storeMasked(Real *p, Int mask, Lanes a)",
};

type Intrinsic = keyof typeof SIGNATURES;

function intrinsics(target: Target, isDouble: boolean, count: number): Record<Intrinsic, string> {
  const x86 = (name: string): string =>
    `_mm${target.vectorBytes * 8}_${name}_${isDouble ? "pd" : "ps"}`;
  const arithmetic = {
    mulAdd: `return ${x86("fmadd")}(a, b, c)`,
    mulSub: `return ${x86("fnmadd")}(a, b, c)`,
    maximum: `return ${x86("max")}(b, a)`,
  };
  if (target.name === "avx512") {
    return {
      ...arithmetic,
      blend: `return ${x86("mask_blend")}(mask, b, a)`,
      equalMask: `return ${x86("cmp")}_mask(a, b, _CMP_EQ_OQ)`,
      loadMasked: `return ${x86("maskz_loadu")}(mask, p)`,
      storeMasked: `${x86("mask_storeu")}(p, mask, a)`,
    };
  }
  const blend = "return pick(spread(mask), a, b)";
  if (target.name === "avx2") {
    return {
      ...arithmetic,
      blend,
      equalMask: `return ${x86("movemask")}((Lanes)(a == b))`,
      loadMasked: `return ${x86("maskload")}(p, (__m256i)spread(mask))`,
      storeMasked: `${x86("maskstore")}(p, (__m256i)spread(mask), a)`,
    };
  }
  const suffix = isDouble ? "f64" : "f32";
  const eachLane = `for (int k = 0; k < ${count}; k++)`;
  return {
    mulAdd: `return vfmaq_${suffix}(c, a, b)`,
    mulSub: `return vfmsq_${suffix}(c, a, b)`,
    maximum: "return pick((Bits)(b > a), b, a)",
    blend,
    equalMask: `Int mask = 0; ${eachLane} mask |= (a[k] == b[k]) << k; return mask`,
    loadMasked: `Lanes a = {0}; ${eachLane} if (mask >> k & 1) a[k] = p[k]; return a`,
    storeMasked: `${eachLane} if (mask >> k & 1) p[k] = a[k]`,
  };
}
