import type { Report } from "../../../../bench/src/report";

export interface Point {
  readonly order: number;
  readonly ratio: number;
  /** What is divided by what. */
  readonly curve: string;
}

/** One call over one of its peers, at each order that was timed: native, float64, one thread. */
function curve({ results }: Report, suite: string, name: string, peer: string): Point[] {
  const plain = results.filter(
    (row) =>
      row.suite === suite &&
      row.dtype === "float64" &&
      row.backend === "native" &&
      row.threads === 1,
  );
  return plain
    .filter((row) => row.name === name)
    .flatMap((ours) =>
      plain
        .filter((row) => row.name === peer && row.size === ours.size)
        .map((row) => ({
          order: ours.size,
          ratio: ours.median / row.median,
          curve: `${name} ÷ ${peer}`,
        })),
    )
    .sort((a, b) => a.order - b.order);
}

export function plots(report: Report): Record<"pfaffians" | "factorization" | "others", Point[]> {
  return {
    pfaffians: [
      ...curve(report, "pfaffian", "logPfaffian", "dskpfa"),
      ...curve(report, "pfaffian", "logPfaffian", "dpotrf"),
      ...curve(report, "batch", "pfaffianBatch", "dskpfa"),
    ],
    factorization: [
      ...curve(report, "pfaffian", "ltlt", "dsktrf"),
      ...curve(report, "pfaffian", "ltlt", "dpotrf"),
    ],
    others: [
      ...curve(report, "solve", "solve", "dgetrs"),
      ...curve(report, "inverse", "ltlt + inverse", "dgetrf + dgetri"),
      ...curve(report, "reflections", "logPfaffian, householder", "dskpfa"),
    ],
  };
}

export interface Bar {
  readonly call: string;
  readonly speedup: number;
}

/** Each call's time on one thread over its time on two. */
export function speedups({ results }: Report): Bar[] {
  return results
    .filter(({ models }) => models !== undefined)
    .map(({ name, size, backend, ratio }) => ({
      call: `${name}, ${size}${backend === "wasm" ? ", WebAssembly" : ""}`,
      speedup: 1 / (ratio ?? Number.NaN),
    }));
}
