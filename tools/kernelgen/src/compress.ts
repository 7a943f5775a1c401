// Machine-made code repeats itself, so this shrinks a module severalfold, and with it the text that
// every import must parse. The format is a series of numbers in LEB128: the size; and then in turn a
// count of literal bytes, those bytes, a length, and how far back that many bytes are to be found.

const SHORTEST = 5;
const CANDIDATES = 256;

/** The bytes of `base` count as standing before the module's own, so it is needed to expand them. */
export function compress(module: Uint8Array, base: Uint8Array = new Uint8Array(0)): Uint8Array {
  const bytes = Buffer.concat([base, module]);
  const output: number[] = [];
  const putNumber = (value: number): void => {
    for (let rest = value; ; rest >>= 7) {
      output.push(rest < 128 ? rest : (rest & 127) | 128);
      if (rest < 128) return;
    }
  };
  const text = bytes.toString("latin1");
  const places = new Map<string, number[]>();
  const longestMatch = (at: number): [length: number, from: number] => {
    let best: [number, number] = [0, at];
    for (const from of places.get(text.slice(at, at + SHORTEST))?.slice(-CANDIDATES) ?? []) {
      let length = 0;
      while (at + length < bytes.length && bytes[from + length] === bytes[at + length]) length++;
      if (length >= best[0]) best = [length, from];
    }
    return best;
  };

  putNumber(module.length);
  for (let at = 0, literals = base.length; at <= bytes.length; ) {
    const [length, from] = at < base.length ? [0, at] : longestMatch(at);
    if (length >= SHORTEST || at === bytes.length) {
      putNumber(at - literals);
      output.push(...bytes.subarray(literals, at));
      putNumber(length);
      putNumber(at - from);
      literals = at + length;
    }
    for (const end = at + (length >= SHORTEST ? length : 1); at < end; at++) {
      const key = text.slice(at, at + SHORTEST);
      if (!places.get(key)?.push(at)) places.set(key, [at]);
    }
  }
  return Uint8Array.from(output);
}
