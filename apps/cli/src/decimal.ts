import type { Complex } from "@ltlt/pfaffian";

/**
 * sign·exp(logAbs) as decimal text of any magnitude. A well-conditioned Pfaffian of this order is
 * off by about ε·(order + |logAbs|), relatively; digits within a few times that are left out.
 */
export function decimalText(sign: number | Complex, logAbs: number, order: number): string {
  if (logAbs === -Infinity) return "0";
  const digits = Math.floor(-Math.log10(4 * Number.EPSILON * (2 + order + Math.abs(logAbs))));
  const exponent = Math.floor(logAbs / Math.LN10);
  const isNormal = Math.abs(exponent) < 300;
  const mantissa = isNormal
    ? Math.exp(logAbs) / Number(`1e${exponent}`)
    : Math.exp(logAbs - exponent * Math.LN10);
  // Both parts of a complex value are rounded at the same place.
  const part = (factor: number): string =>
    scaledText(Math.round(factor * mantissa * 10 ** (digits - 1)), exponent - digits + 1);
  if (typeof sign === "number") return part(sign);
  const imaginary = part(sign.im);
  return `${part(sign.re)}${imaginary[0] === "-" ? "" : "+"}${imaginary}j`;
}

/** units·10^place. It takes an exponent where plain text would need zeros that are not known. */
function scaledText(units: number, place: number): string {
  if (units === 0) return "0";
  const [mantissa, shift] = units.toExponential().split("e");
  const exponent = Number(shift) + place;
  const scientific = `${mantissa}e${exponent < 0 ? "" : "+"}${exponent}`;
  return place <= 0 && exponent >= -6 ? String(Number(scientific)) : scientific;
}

/** ln|value|, also beyond the range of a double. */
export function logAbsOf(value: bigint): number {
  const size = value < 0n ? -value : value;
  const excess = Math.max(0, 4 * size.toString(16).length - 1000);
  return Math.log(Number(size >> BigInt(excess))) + excess * Math.LN2;
}
