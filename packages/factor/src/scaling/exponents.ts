const bits = new DataView(new ArrayBuffer(8));

/** Powers of two from 2^−TABLE_REACH to 2^TABLE_REACH, and log₂(1 + k/256); made on first use. */
let tables: { powers: Float64Array; logarithms: Float64Array } | undefined;
export const TABLE_REACH = 1000;

export function exponentTables(): NonNullable<typeof tables> {
  if (tables !== undefined) return tables;
  const powers = new Float64Array(2 * TABLE_REACH + 1).map((_, k) => powerOfTwo(k - TABLE_REACH));
  tables = { powers, logarithms: new Float64Array(257).map((_, k) => Math.log2(1 + k / 256)) };
  return tables;
}

/** Word 2k + 1 has the sign, the exponent and the first 20 bits of double k, on every platform that we run on. */
export function wordsOf(values: Float64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
}

/** log₂ of a normal number to five decimals, from its leading word without the sign, in a fraction of the time of `Math.log2`. */
export function roughLog2(word: number, logarithms: Float64Array): number {
  const k = (word >> 12) & 255;
  const between = (word & 4095) / 4096;
  return (word >> 20) - 1023 + logarithms[k] + between * (logarithms[k + 1] - logarithms[k]);
}

/** ⌊log₂ |x|⌋, for a finite x that is not zero. */
export function exponentOf(x: number): number {
  bits.setFloat64(0, x);
  const biased = (bits.getUint16(0) >> 4) & 0x7ff;
  return biased === 0 ? exponentOf(x * 2 ** 64) - 64 : biased - 1023;
}

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** x·2^exponent for any integer exponent. Only the last multiplication can round. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  if (exponent === 0) return x;
  if (Math.abs(exponent) <= 1000) return x * powerOfTwo(exponent);
  const last = Math.sign(exponent) * 1000;
  return timesPowerOfTwo(x, Math.max(-2000, Math.min(2000, exponent - last))) * powerOfTwo(last);
}

/** A finite x as integer·2^exponent, with the integer odd or zero. */
export function dyadic(x: number): { integer: number; exponent: number } {
  if (x === 0) return { integer: 0, exponent: 0 };
  const unit = exponentOf(x) - 52;
  const whole = timesPowerOfTwo(x, -unit);
  const [low, high] = [whole | 0, (whole / 2 ** 32) | 0];
  const zeros = low !== 0 ? 31 - Math.clz32(low & -low) : 63 - Math.clz32(high & -high);
  return { integer: whole / powerOfTwo(zeros), exponent: unit + zeros };
}

/** The bits of |x|, or up to three more. */
export function bitsOf(x: bigint): number {
  return 4 * (x < 0n ? -x : x).toString(16).length;
}
