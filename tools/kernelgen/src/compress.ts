// Machine-made code repeats itself, so this shrinks a module severalfold, and with it the text that
// every import must parse. The format is the size, and then steps: each gives some literal bytes, and
// then copies a match from a distance back. A step is written as
//
//   one byte: 8·min(length, 31) + 2·min(count of literals, 3) + 1 if the distance is the last step's
//   count − 3 and length − 31, each only if the byte was too small for it
//   the literals
//   the distance, unless it is the last step's
//
// with numbers in LEB128. Unrolled code differs from its last round in an operand here and there, so
// most steps have few literals and a short match, and many keep the distance.

/** How many earlier places with the same four bytes are tried. */
const CANDIDATES = 256;

interface Match {
  readonly length: number;
  readonly distance: number;
  /** The bytes that it saves over literals. */
  readonly gain: number;
}

function leb128(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >> 7)];
}

/** For each place, the last one before it that starts with the same four bytes, or −1. */
function chainsOf(bytes: Buffer): Int32Array {
  const previous = new Int32Array(bytes.length + 1).fill(-1);
  const latest = new Map<number, number>();
  for (let at = 0; at + 4 <= bytes.length; at++) {
    previous[at] = latest.get(bytes.readInt32LE(at)) ?? -1;
    latest.set(bytes.readInt32LE(at), at);
  }
  return previous;
}

function step(literals: Uint8Array, { length, distance }: Match, lastDistance: number): number[] {
  const count = literals.length;
  const isKept = distance === lastDistance;
  return [
    8 * Math.min(length, 31) + 2 * Math.min(count, 3) + Number(isKept),
    ...(count < 3 ? [] : leb128(count - 3)),
    ...(length < 31 ? [] : leb128(length - 31)),
    ...literals,
    ...(isKept ? [] : leb128(distance)),
  ];
}

/** The bytes of `base` count as standing before the module's own, so it is needed to expand them. */
export function compress(module: Uint8Array, base: Uint8Array = new Uint8Array(0)): Uint8Array {
  const bytes = Buffer.concat([base, module]);
  const previous = chainsOf(bytes);
  let lastDistance = 1;

  const lengthAt = (at: number, distance: number): number => {
    let end = at;
    while (end < bytes.length && bytes[end] === bytes[end - distance]) end++;
    return end - at;
  };
  const bestMatch = (at: number): Match => {
    const kept = lengthAt(at, lastDistance);
    let best = { length: kept, distance: lastDistance, gain: kept - 1 };
    let from = previous[at];
    for (let tried = 0; from >= 0 && tried < CANDIDATES; tried++, from = previous[from]) {
      const length = lengthAt(at, at - from);
      if (length <= best.length) continue;
      const gain = length - 1 - leb128(at - from).length;
      if (gain > best.gain) best = { length, distance: at - from, gain };
    }
    return best;
  };

  const output = leb128(module.length);
  for (let done = base.length, at = done; done < bytes.length; ) {
    const match = bestMatch(at);
    // One more literal pays if a better match follows it.
    if (at < bytes.length && (match.gain <= 0 || bestMatch(at + 1).gain > match.gain)) {
      at++;
      continue;
    }
    output.push(...step(bytes.subarray(done, at), match, lastDistance));
    lastDistance = match.distance;
    at += match.length;
    done = at;
  }
  return Uint8Array.from(output);
}
