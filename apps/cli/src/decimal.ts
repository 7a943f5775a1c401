import type { Complex } from "@ltlt/pfaffian";

/** Turning a logarithm into decimal digits costs this many times ε·(1 + |logAbs|). */
const CONVERSION = 2;

/**
 * sign·exp(logAbs) as decimal text of any magnitude, right to a unit of its last digit; but with at
 * least one digit while the sign is known. Otherwise it is a zero with the value's exponent.
 */
export function decimalText(sign: number | Complex, logAbs: number, relativeError: number): string {
  if (logAbs === -Infinity) return "0";
  const exponent = Math.floor(logAbs / Math.LN10);
  const isNormal = Math.abs(exponent) < 300;
  const mantissa = isNormal
    ? Math.exp(logAbs) / Number(`1e${exponent}`)
    : Math.exp(logAbs - exponent * Math.LN10);
  if (relativeError >= 1) return `0e${exponent < -1 ? "" : "+"}${exponent + 1}`;
  const error = relativeError + CONVERSION * Number.EPSILON * (1 + Math.abs(logAbs));
  const digits = Math.max(1, Math.floor(1 - Math.log10(2 * mantissa * error)));
  // Both parts of a complex value are rounded at the same place.
  const part = (factor: number): string =>
    scaledText(Math.round(factor * mantissa * 10 ** (digits - 1)), exponent - digits + 1);
  if (typeof sign === "number") return part(sign);
  const imaginary = part(sign.im);
  return `${part(sign.re)}${imaginary[0] === "-" ? "" : "+"}${imaginary}j`;
}

/** The logarithm with the decimals that its error leaves. */
export function logarithmText(logAbs: number, relativeError: number): string {
  if (relativeError === 0 || logAbs === -Infinity) return String(logAbs);
  return String(Number(logAbs.toFixed(Math.max(0, Math.floor(-Math.log10(2 * relativeError))))));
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
