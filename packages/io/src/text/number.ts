import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)`;
const IMAGINARY = String.raw`(${UNSIGNED})?\s?\*?(?:im|i|j)`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`);
const PURE_IMAGINARY = new RegExp(`^([+-]?)${IMAGINARY}$`);
const SUM = new RegExp(String.raw`^([+-]?${UNSIGNED})\s*(\+-|[+-])\s*${IMAGINARY}$`);
const FRACTION = /^[+-]?\d+\/0*[1-9]\d*$/;
const NOT_ZERO = /^[^e/]*[1-9]/i;
/** NumPy drops the zeros after the point, unless there is an exponent. */
const NUMPY_REAL = /^-?(?:\d+\.(?:\d*[1-9]|\d*e[+-]\d+)?|nan|inf)$/;
const NUMPY_IMAGINARY = /^[+-](?:\d+\.\d*(?:e[+-]\d+)?|nan|inf)j$/;
const PAIR = /^\(([^,]*),([^,]*)\)$/;
const SPACED_THOUSANDS = /^[+-]?\d{1,3}(?:['’\u00a0\u2009\u202f]\d{3})+(?:\.\d*)?$/;

/** The most digits that an exponent may add to an exact number. */
const MOST_ZEROS = 1000;

/** A number's real part, and its imaginary part if it has one, each as plain decimal text or as a fraction. */
export type Parts = readonly [re: string, im?: string];

/** The quick way for the usual spelling of a finite real. `text` has no white space around it. */
export function plainNumber(text: string): number | undefined {
  const value = Number(text);
  if (value === 0 && NOT_ZERO.test(text)) return undefined;
  // Number also takes "" and the prefixes 0b, 0o and 0x, whose second character is a letter.
  return Number.isFinite(value) && text !== "" && !(text.charCodeAt(1) > 64) ? value : undefined;
}

/**
 * Whether `word` is more of the number `start`, after a space: as in 1 + 2im, or in NumPy's 1. +2.j.
 * The latter is two entries to MATLAB, so it counts only among entries that are all complex.
 */
export function continuesNumber(start: string, word: string, isAllComplex: boolean): boolean {
  if (word === "+" || word === "-") return !isImaginary(start) && !endsInSign(start);
  if (endsInSign(start)) return isImaginary(word);
  return isAllComplex && NUMPY_IMAGINARY.test(word) && NUMPY_REAL.test(start);
}

export function isImaginary(word: string): boolean {
  return /(?:im|i|j)$/i.test(word);
}

function endsInSign(word: string): boolean {
  return word.endsWith("+") || word.endsWith("-");
}

/** Takes apart any supported spelling of a number; `undefined` if `text` is not one. */
export function splitNumber(text: string): Parts | undefined {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/[\u2212\u2010-\u2013\uff0d]/g, "-")
    .replace(/(?<=[\d.])[dq](?=[+-]?\d)/g, "e");
  const real = asReal(plain);
  if (real !== undefined) return [real];
  const pair = PAIR.exec(plain);
  if (pair === null) return asComplex(/^\(.*\)$/.test(plain) ? plain.slice(1, -1).trim() : plain);
  const [re, im] = [asReal(pair[1].trim()), asReal(pair[2].trim())];
  return re === undefined || im === undefined ? undefined : [re, im];
}

function asReal(text: string): string | undefined {
  if (REAL.test(text) || FRACTION.test(text)) return text;
  // Fortran drops the E to make room for an exponent of three digits: 0.1234-100.
  if (/^[+-]?\d?\.\d+[+-]\d{3}$/.test(text)) return `${text.slice(0, -4)}e${text.slice(-4)}`;
  return SPACED_THOUSANDS.test(text) ? text.replace(/[^\d.-]/g, "") : undefined;
}

function asComplex(text: string): Parts | undefined {
  const sum = SUM.exec(text);
  if (sum !== null) return [sum[1], `${sum[2].at(-1)}${sum[3] ?? 1}`];
  const pure = PURE_IMAGINARY.exec(text);
  // A bare "i" or "j" is more likely a label than the imaginary unit.
  if (pure === null || (pure[1] === "" && pure[2] === undefined)) return undefined;
  return ["0", `${pure[1]}${pure[2] ?? 1}`];
}

/** The double for one of the `Parts`. */
export function toDouble(part: string): number {
  if (part.includes("inf")) return part[0] === "-" ? -Infinity : Infinity;
  const [value, denominator = 1] = part.split("/").map(Number);
  const isLost = value / denominator === 0 && NOT_ZERO.test(part);
  if (Math.max(Math.abs(value), denominator) !== Infinity && !isLost) return value / denominator;
  throw new LtltError("BAD_FILE", `${show(part)} is beyond the range of a double`);
}

/** The fraction that one of the `Parts` spells, with no rounding, and not reduced. */
export function toFraction(part: string): [numerator: bigint, denominator: bigint] {
  if (FRACTION.test(part)) return part.split("/").map(BigInt) as [bigint, bigint];
  const match = /^([+-]?)(\d*)\.?(\d*)(?:e(.*))?$/.exec(part);
  if (match === null) throw notAnInteger(part);
  const [, sign, whole, fraction, exponent = "0"] = match;
  if (Math.abs(Number(exponent)) > MOST_ZEROS) {
    throw new LtltError("TOO_LARGE", `the exponent of ${show(part)} is past ${MOST_ZEROS}`);
  }
  const zeros = Number(exponent) - fraction.length;
  return [
    BigInt(sign + whole + fraction + "0".repeat(Math.max(0, zeros))),
    10n ** BigInt(Math.max(0, -zeros)),
  ];
}

export function notAnInteger(value: unknown): LtltError {
  return new LtltError("BAD_FILE", `expected an integer for exact reading, got ${show(value)}`);
}
