const bits = new DataView(new ArrayBuffer(8));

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
  if (Math.abs(exponent) <= 1000) return x * powerOfTwo(exponent);
  const last = Math.sign(exponent) * 1000;
  return timesPowerOfTwo(x, Math.max(-2000, Math.min(2000, exponent - last))) * powerOfTwo(last);
}
