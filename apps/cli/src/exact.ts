import { LtltError, type SparseSkew, type StoredMatrix } from "@ltlt/io";
import { greatestCommonDivisor } from "@ltlt/matrix/internal";
import { pfaffianExact } from "@ltlt/pfaffian";
import { logAbsOf } from "./decimal";
import type { InputFlags } from "./input";
import { sparseForm } from "./path";

/** Up to this size, entries and their sums are exact as doubles, and as the floats of a single-precision file. */
const LARGEST_WEIGHT = 2 ** 24;

/** The Pfaffian as an integer, a reduced fraction, or a residue. */
export function exactResult(
  stored: StoredMatrix,
  flags: InputFlags,
  modulus: bigint | undefined,
): { sign: number; logAbs: number; pfaffian: string } {
  const common = stored.denominator();
  const S = common === 1n ? smallSparse(stored, flags) : undefined;
  const scaled = S
    ? pfaffianExact(S, { modulus })
    : pfaffianExact(stored.toIntegers(), { triangle: flags.triangle, modulus });
  const scale = common ** BigInt(stored.shape[0] >> 1);
  const divisor = greatestCommonDivisor(scaled, scale);
  const [numerator, denominator] = [scaled / divisor, scale / divisor];
  return {
    sign: Math.sign(Number(numerator)),
    logAbs: logAbsOf(numerator) - logAbsOf(denominator),
    pfaffian: denominator === 1n ? String(numerator) : `${numerator}/${denominator}`,
  };
}

function smallSparse(stored: StoredMatrix, flags: InputFlags): SparseSkew | undefined {
  try {
    const S = sparseForm(stored, { ...flags, tolerance: 0 });
    return S?.edges().weights.every((weight) => Math.abs(weight) < LARGEST_WEIGHT) ? S : undefined;
  } catch (error) {
    // Doubles may overflow, and know nothing of a modulus: the integers have the last word.
    if (error instanceof LtltError && error.code !== "TOO_LARGE") return undefined;
    throw error;
  }
}
