import { factorSparse, SparseSkew } from "@ltlt/pfaffian";

/** Square (x, y) is number y·side + x. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly probability: number;
}

export interface Tilings {
  /** The logarithm of their number; −Infinity if there is none. */
  readonly logCount: number;
  readonly links: readonly Link[];
}

export function tilingsOf(side: number, holes: ReadonlySet<number>): Tilings {
  const squares = Array.from({ length: side * side }, (_, at) => at).filter((at) => !holes.has(at));
  const indexOf = new Map(squares.map((at, index) => [at, index]));
  const edges: [from: number, to: number, sign: number][] = [];
  for (let y = 0; y < side; y++) {
    // Every vertical link right of a hole crosses a cut from that hole to the rim.
    for (let x = 0, sign = 1; x < side; x++) {
      const at = y * side + x;
      if (holes.has(at)) sign = -sign;
      else {
        if (x + 1 < side && !holes.has(at + 1)) edges.push([at, at + 1, y % 2 ? -1 : 1]);
        if (indexOf.has(at + side)) edges.push([at, at + side, sign]);
      }
    }
  }
  const [from, to] = [0, 1].map((end) => edges.map((edge) => indexOf.get(edge[end]) as number));
  const f = factorSparse(
    SparseSkew.fromEdges(
      squares.length,
      from,
      to,
      edges.map((edge) => edge[2]),
    ),
  );
  const { logAbs } = f.logPfaffian({ accuracy: 1e-6 });
  if (logAbs === Number.NEGATIVE_INFINITY) return { logCount: logAbs, links: [] };
  const inverse = f.inverseOnPattern();
  const links = edges.map(([a, b, sign], k) => ({
    from: a,
    to: b,
    probability: sign * inverse.get(to[k], from[k]),
  }));
  return { logCount: logAbs, links };
}
