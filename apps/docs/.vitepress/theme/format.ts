import type { Scalar } from "@ltlt/matrix";

/** At most this many significant digits, with no trailing zeros. */
export function formatScalar(value: Scalar, digits: number): string {
  if (typeof value !== "number") {
    const [re, im] = [value.re, Math.abs(value.im)].map((part) => formatScalar(part, digits));
    return `${re}${value.im < 0 ? "-" : "+"}${im}i`;
  }
  const rounded = Number(value.toPrecision(digits));
  const isShort = Math.abs(rounded) < 10 ** Math.max(digits, 6) || !Number.isFinite(rounded);
  return isShort ? String(rounded) : rounded.toExponential();
}
