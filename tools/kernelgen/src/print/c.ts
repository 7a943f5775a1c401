import type { ElementType, Target } from "../target";
import { cPrelude } from "./c-prelude";
import type { Kind, Printer, Templates } from "./printer";

const TYPE_NAMES: Record<Kind, string> = {
  int: "Int",
  real: "Real",
  lanes: "Lanes",
  pointer: "Pointer",
};

function cTemplates(type: ElementType): Templates {
  const infix = (operator: string) => (a: string, b: string) => `${a} ${operator} ${b}`;
  const call =
    (name: string) =>
    (...operands: string[]) =>
      `${name}(${operands.join(", ")})`;
  const max = (a: string, b: string): string => `${b} > ${a} ? ${b} : ${a}`;
  const select = (condition: string, a: string, b: string): string => `${condition} ? ${a} : ${b}`;
  const real = (p: string, offset: string): string => `(Real *)(${p} + ${offset})`;
  const suffix = type.realBytes === 4 ? "f" : "";
  return {
    "int.add": infix("+"),
    "int.sub": infix("-"),
    "int.mul": infix("*"),
    "int.div": infix("/"),
    "int.max": max,
    "int.min": (a, b) => `${b} < ${a} ? ${b} : ${a}`,
    "int.lt": infix("<"),
    "int.le": infix("<="),
    "int.eq": infix("=="),
    "int.and": infix("&"),
    "int.or": infix("|"),
    "int.shl": infix("<<"),
    "int.lowestBit": call("__builtin_ctzll"),
    "int.select": select,
    "int.fromReal": call("(Int)"),
    "real.fromInt": call("(Real)"),
    "real.add": infix("+"),
    "real.sub": infix("-"),
    "real.mul": infix("*"),
    "real.div": infix("/"),
    "real.max": max,
    "real.lt": infix("<"),
    "real.le": infix("<="),
    "real.eq": infix("=="),
    "real.neg": call("-"),
    "real.abs": call(`__builtin_fabs${suffix}`),
    "real.sqrt": call(`__builtin_sqrt${suffix}`),
    "real.select": select,
    "real.load": (p, offset) => `*${real(p, offset)}`,
    "real.store": (p, offset, x) => `*${real(p, offset)} = ${x}`,
    "lanes.add": infix("+"),
    "lanes.sub": infix("-"),
    "lanes.mul": infix("*"),
    "lanes.div": infix("/"),
    "lanes.max": call("maximum"),
    "lanes.abs": call("absolute"),
    "lanes.mulAdd": call("mulAdd"),
    "lanes.mulSub": call("mulSub"),
    "lanes.splat": call("splat"),
    "lanes.blend": call("blend"),
    "lanes.equalMask": call("equalMask"),
    "lanes.load": (p, offset) => `*(Unaligned *)(${p} + ${offset})`,
    "lanes.loadSplat": (p, offset) => `splat(*${real(p, offset)})`,
    "lanes.loadMasked": (p, offset, mask) => `loadMasked(${real(p, offset)}, ${mask})`,
    "lanes.store": (p, offset, a) => `*(Unaligned *)(${p} + ${offset}) = ${a}`,
    "lanes.storeMasked": (p, offset, mask, a) => `storeMasked(${real(p, offset)}, ${mask}, ${a})`,
    "pointer.add": infix("+"),
    "pointer.lowBits": (p, offset) => `(Int)(${p} + ${offset}) & 63`,
    "pointer.prefetch": (p, offset) => `__builtin_prefetch(${p} + ${offset}, 0, 3)`,
    "pointer.prefetchFar": (p, offset) => `__builtin_prefetch(${p} + ${offset}, 0, 2)`,
  };
}

/** Prints C with vector extensions. */
export function cPrinter(target: Target, type: ElementType): Printer {
  let lines: string[] = [];
  let locals = 0;
  const block = (head: string, body: () => void): void => {
    lines.push(`${head} {`);
    body();
    lines.push("}");
  };
  const real = (value: number): string => `((Real)${value.toExponential()})`;
  return {
    target,
    type,
    templates: cTemplates(type),
    literal: (kind, value) => (kind === "int" ? `(${value}LL)` : real(value)),
    lanesLiteral: (values) => `(Lanes){${values.map(real).join(", ")}}`,
    shuffle: (a, b, picks) => `SHUFFLE(${a}, ${b}, ${picks.join(", ")})`,
    lane: (lanes, index) => `${lanes}[${index}]`,
    argument: (kind, slot) => `(${TYPE_NAMES[kind]})frame[${slot}]`,
    operand: (index) => `operands[${index}]`,
    define(kind, expression) {
      lines.push(`${TYPE_NAMES[kind]} v${locals} = ${expression};`);
      return `v${locals++}`;
    },
    assign: (local, expression) => void lines.push(`${local} = ${expression};`),
    statement: (expression) => void lines.push(`${expression};`),
    loop(condition, body) {
      block("for (;;)", () => {
        const holds = condition();
        lines.push(`if (!${holds}) break;`);
        body();
      });
    },
    branch(condition, then, otherwise) {
      block(`if (${condition})`, then);
      if (otherwise) block("else", otherwise);
    },
    leave: (result) => void lines.push(`return ${result};`),
    function(name, body) {
      lines = [];
      locals = 0;
      block(`static int ${name}_${type.name}(const double *frame, char *const *operands)`, body);
      return lines.join("\n");
    },
    unit(names, functions) {
      const table = `ltlt_${target.name}_${type.name}`;
      const entries = names.map((name) => `${name}_${type.name}`).join(", ");
      const definition = `int (*const ${table}[])(const double *, char *const *) = {${entries}};`;
      return [cPrelude(target, type), ...functions, definition, ""].join("\n");
    },
  };
}
