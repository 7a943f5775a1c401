import { type Kernel, type Kernels, type ParameterKind, slotsOf } from "../kernel";

const TYPE_NAMES: Partial<Record<ParameterKind, string>> = {
  int: "number",
  real: "number",
  element: "Scalar",
};

/**
 * Prints one typed function per kernel, which fills the frame and makes the call. `imports` must
 * bring `Block`, `Scalar`, `frame`, `re`, `im` and `call(kernel, writtenBits, ...operands)`.
 */
export function printBindings(kernels: Kernels, imports: string): string {
  const functions = Object.entries(kernels).map(([name, kernel], index) =>
    binding(name, kernel, index),
  );
  return [imports, ...functions].join("\n\n");
}

function binding(name: string, kernel: Kernel, index: number): string {
  const slots = slotsOf(kernel.parameters);
  const operands = slots.filter((slot) => slot.operand !== undefined);
  const written = operands.reduce((bits, { kind }, k) => bits | (+kind.endsWith("out") << k), 0);
  const signature = slots.map((slot) => `${slot.name}: ${TYPE_NAMES[slot.kind] ?? "Block"}`);
  const numbers = slots
    .filter((slot) => slot.operand === undefined)
    .map(({ name: value, kind, at }) =>
      kind === "element"
        ? `  frame[${at}] = re(${value});\n  frame[${at + 1}] = im(${value});`
        : `  frame[${at}] = ${value};`,
    );
  return [
    `export function ${name}(${signature.join(", ")}): number {`,
    ...numbers,
    `  return call(${index}, ${written}, ${operands.map((slot) => slot.name).join(", ")});`,
    "}",
  ].join("\n");
}
