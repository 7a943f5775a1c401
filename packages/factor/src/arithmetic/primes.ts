// Arithmetic modulo primes below 2²⁶, whose products a double holds exactly.

export function power(base: number, exponent: number, prime: number): number {
  let result = 1;
  for (let [square, rest] = [base, exponent]; rest > 0; rest >>= 1) {
    if (rest & 1) result = reduce(result * square, prime);
    square = reduce(square * square, prime);
  }
  return result;
}

/** x modulo the prime, from 0 up, for an integer |x| < 2⁵³ − 2²⁶. It is much faster than `%`. */
export function reduce(x: number, prime: number): number {
  const rest = x - Math.floor(x / prime) * prime;
  return rest < 0 ? rest + prime : rest;
}

export function reciprocal(x: number, prime: number): number {
  return power(x, prime - 2, prime);
}

/** Miller and Rabin's test, which the bases 2, 7 and 61 make certain for odd numbers in this range. */
export function isPrime(candidate: number): boolean {
  const twos = 31 - Math.clz32((candidate - 1) & (1 - candidate));
  return [2, 7, 61].every((base) => {
    let x = power(base, (candidate - 1) >> twos, candidate);
    if (x === 1) return true;
    for (let k = 1; k < twos && x !== candidate - 1; k++) x = reduce(x * x, candidate);
    return x === candidate - 1;
  });
}

/** A square root of −1, for a prime that is 1 modulo 4. */
export function imaginaryUnit(prime: number): number {
  for (let base = 2; ; base++) {
    const root = power(base, (prime - 1) / 4, prime);
    if (reduce(root * root, prime) === prime - 1) return root;
  }
}
