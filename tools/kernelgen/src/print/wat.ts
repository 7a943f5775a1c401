import type { ElementType, Target } from "../target";
import type { Kind, Printer, Templates } from "./printer";

/** The names of the scalar and the vector type, and the lane numbers. */
function shapeOf(type: ElementType): { f: string; v: string; bits: number; lanes: number[] } {
  const bits = type.realBytes * 8;
  const lanes = Array.from({ length: 128 / bits }, (_, lane) => lane);
  return { f: `f${bits}`, v: `f${bits}x${lanes.length}`, bits, lanes };
}

function watTemplates(target: Target, type: ElementType): Templates {
  const { f, v, bits, lanes } = shapeOf(type);
  const form =
    (name: string) =>
    (...operands: string[]) =>
      `(${name} ${operands.join(" ")})`;
  const address = (p: string, offset: string): string => `(i32.add ${p} (i32.const ${offset}))`;
  // An instruction's own offset cannot be negative.
  const memory =
    (name: string) =>
    (p: string, offset: string, value = "") =>
      Number(offset) < 0
        ? `(${name} ${address(p, offset)} ${value})`
        : `(${name} offset=${offset} ${p} ${value})`;
  const select = (condition: string, a: string, b: string): string =>
    `(select ${a} ${b} ${condition})`;
  const fused =
    (relaxed: string, combine: string) =>
    (a: string, b: string, c: string): string =>
      target.name === "relaxed-simd"
        ? `(${v}.${relaxed} ${a} ${b} ${c})`
        : `(${v}.${combine} ${c} (${v}.mul ${a} ${b}))`;
  const laneBits = `(v128.const i32x4 ${lanes.length === 2 ? "1 1 2 2" : "1 2 4 8"})`;
  const spread = (mask: string): string =>
    `(i32x4.eq (v128.and (i32x4.splat ${mask}) ${laneBits}) ${laneBits})`;
  return {
    "int.add": form("i32.add"),
    "int.sub": form("i32.sub"),
    "int.mul": form("i32.mul"),
    "int.div": form("i32.div_s"),
    "int.max": (a, b) => select(`(i32.gt_s ${b} ${a})`, b, a),
    "int.min": (a, b) => select(`(i32.lt_s ${b} ${a})`, b, a),
    "int.lt": form("i32.lt_s"),
    "int.le": form("i32.le_s"),
    "int.eq": form("i32.eq"),
    "int.and": form("i32.and"),
    "int.or": form("i32.or"),
    "int.shl": form("i32.shl"),
    "int.lowestBit": form("i32.ctz"),
    "int.select": select,
    "int.fromReal": form(`i32.trunc_sat_${f}_s`),
    "real.fromInt": form(`${f}.convert_i32_s`),
    "real.add": form(`${f}.add`),
    "real.sub": form(`${f}.sub`),
    "real.mul": form(`${f}.mul`),
    "real.div": form(`${f}.div`),
    "real.max": (a, b) => select(`(${f}.gt ${b} ${a})`, b, a),
    "real.lt": form(`${f}.lt`),
    "real.le": form(`${f}.le`),
    "real.eq": form(`${f}.eq`),
    "real.neg": form(`${f}.neg`),
    "real.abs": form(`${f}.abs`),
    "real.sqrt": form(`${f}.sqrt`),
    "real.select": select,
    "real.load": memory(`${f}.load`),
    "real.store": memory(`${f}.store`),
    "lanes.add": form(`${v}.add`),
    "lanes.sub": form(`${v}.sub`),
    "lanes.mul": form(`${v}.mul`),
    "lanes.div": form(`${v}.div`),
    "lanes.max": form(`${v}.pmax`),
    "lanes.abs": form(`${v}.abs`),
    "lanes.mulAdd": fused("relaxed_madd", "add"),
    "lanes.mulSub": fused("relaxed_nmadd", "sub"),
    "lanes.splat": form(`${v}.splat`),
    "lanes.blend": (mask, a, b) => `(v128.bitselect ${a} ${b} ${spread(mask)})`,
    "lanes.equalMask": (a, b) => `(i${bits}x${lanes.length}.bitmask (${v}.eq ${a} ${b}))`,
    "lanes.load": memory("v128.load"),
    // V8 would keep each offset of this instruction in a register of its own, and run out.
    "lanes.loadSplat": (p, offset) => `(v128.load${bits}_splat ${address(p, offset)})`,
    "lanes.loadMasked": (p, offset, mask) => `(call $loadMasked ${address(p, offset)} ${mask})`,
    "lanes.store": memory("v128.store"),
    "lanes.storeMasked": (p, offset, mask, a) =>
      `(call $storeMasked ${address(p, offset)} ${mask} ${a})`,
    "pointer.add": form("i32.add"),
    "pointer.lowBits": (p, offset) => `(i32.and ${address(p, offset)} (i32.const 63))`,
    "pointer.prefetch": () => "(nop)",
    "pointer.prefetchFar": () => "(nop)",
  };
}

/** WebAssembly has no masked access, so these go lane by lane. */
function maskedAccess(type: ElementType): string {
  const { bits, lanes } = shapeOf(type);
  const eachLane = (access: (operands: string) => string): string =>
    lanes
      .map((k) => {
        const address = `(i32.add (local.get $p) (i32.const ${k * type.realBytes}))`;
        const isOn = `(i32.and (local.get $mask) (i32.const ${2 ** k}))`;
        return `(if ${isOn} (then ${access(`${k} ${address} (local.get $a)`)}))`;
      })
      .join("\n");
  return `
(func $loadMasked (param $p i32) (param $mask i32) (result v128) (local $a v128)
${eachLane((operands) => `(local.set $a (v128.load${bits}_lane ${operands}))`)}
(local.get $a))
(func $storeMasked (param $p i32) (param $mask i32) (param $a v128)
${eachLane((operands) => `(v128.store${bits}_lane ${operands})`)})`;
}

/** Prints WebAssembly text. The module exports kernel k under the name "k". */
export function watPrinter(target: Target, type: ElementType): Printer {
  const { f, v, lanes } = shapeOf(type);
  const typeNames: Record<Kind, string> = { int: "i32", real: f, lanes: "v128", pointer: "i32" };
  let lines: string[] = [];
  let locals: string[] = [];
  let labels = 0;
  const block = (head: string, body: () => void): void => {
    lines.push(`(${head}`);
    body();
    lines.push(")");
  };
  const assign = (local: string, expression: string): void => {
    lines.push(`${local.replace("local.get", "local.set").slice(0, -1)} ${expression})`);
  };
  const slotValue = (slot: number): string => `(f64.load offset=${slot * 8} (local.get $frame))`;
  const slotInt = (slot: number): string => `(i32.trunc_sat_f64_s ${slotValue(slot)})`;
  return {
    target,
    type,
    templates: watTemplates(target, type),
    literal: (kind, value) => `(${typeNames[kind]}.const ${value})`,
    lanesLiteral: (values) => `(v128.const ${v} ${values.join(" ")})`,
    shuffle(a, b, picks) {
      const size = 16 / lanes.length;
      const bytes = picks.flatMap((pick) =>
        Array.from({ length: size }, (_, k) => pick * size + k),
      );
      return `(i8x16.shuffle ${bytes.join(" ")} ${a} ${b})`;
    },
    lane: (vector, index) => `(${v}.extract_lane ${index} ${vector})`,
    argument(kind, slot) {
      if (kind === "int") return slotInt(slot);
      return f === "f64" ? slotValue(slot) : `(f32.demote_f64 ${slotValue(slot)})`;
    },
    operand: (_, slot) => `(i32.mul ${slotInt(slot)} (i32.const ${type.realBytes * type.parts}))`,
    define(kind, expression) {
      const name = `$v${locals.length}`;
      locals.push(`(local ${name} ${typeNames[kind]})`);
      assign(`(local.get ${name})`, expression);
      return `(local.get ${name})`;
    },
    assign,
    statement: (expression) => void lines.push(expression),
    loop(condition, body) {
      const label = `$loop${labels++}`;
      block(`if ${condition()}`, () =>
        block("then", () =>
          block(`loop ${label}`, () => {
            body();
            const holds = condition();
            lines.push(`(br_if ${label} ${holds})`);
          }),
        ),
      );
    },
    branch(condition, then, otherwise) {
      block(`if ${condition}`, () => {
        block("then", then);
        if (otherwise) block("else", otherwise);
      });
    },
    leave: (result) => void lines.push(`(return ${result})`),
    function(name, body) {
      lines = [];
      locals = [];
      body();
      return [`(func $${name} (param $frame i32) (result i32)`, ...locals, ...lines, ")"].join(
        "\n",
      );
    },
    unit: (names, functions) =>
      [
        '(module (import "env" "memory" (memory 1 65536))',
        ...names.map((name, index) => `(export "${index}" (func $${name}))`),
        maskedAccess(type),
        ...functions,
        ")",
      ].join("\n"),
  };
}
