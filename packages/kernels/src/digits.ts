/** A number in planes is Σ digit[p]·RADIX⁻ᵖ. Its digits are integers of at most half the radix. */
export const DIGIT_BITS = 21;
export const RADIX = 2 ** DIGIT_BITS;

/** A product of two digits is at most 2⁴⁰, so a double holds a sum of this many exactly. */
export const EXACT_TERMS = 8000;
