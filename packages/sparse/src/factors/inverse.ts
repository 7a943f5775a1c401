// Selected inversion: the trunk, and then its branches, each from the inverse on its roots' later places.
import {
  type Block,
  distribute,
  type Routine,
  threadsForRoutine,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { allocateStorage, type Compressed, TRAITS } from "@ltlt/matrix/internal";
import { type Analysis, sizesOf } from "../analysis/analyse";
import { type Branch, branchesOf } from "../analysis/branches";
import { type Parcel, packed, unpacked } from "../fronts/parcel";
import { home, warmUp } from "../home";
import { Descent, type Entries } from "./descent";
import type { Factors } from "./factors";
import { IN_FLOATING_POINT } from "./floating";
import { InPlanes } from "./planes";

interface Input {
  readonly factors: Omit<Factors, "panels" | "substitution">;
  /** The arguments of `InPlanes`, if the factors are in planes. */
  readonly fixedPoint?: readonly [number, number, number];
  readonly A: Compressed;
  readonly branches: readonly (Branch & { readonly panels: Parcel; readonly roots: Parcel })[];
}

/** An inversion has about so many times the work of the elimination. */
const WORK = 1.5;

/** Writes the entries of A⁻¹ on A's pattern into `values`, inside `withScratch`. */
export function invertOnPattern(factors: Factors, A: Compressed, values: Storage): void {
  const { analysis, panels, dtype, exponents, substitution } = factors;
  const { planes, panelPlanes, unit } = substitution;
  const threads = threadsForRoutine(invertBranch, WORK * planes ** 2 * analysis.work);
  const cuts = branchesOf(analysis, threads);
  const common = { analysis, dtype, exponents };
  const trunk = new Descent(
    { panels, substitution, ...common },
    A,
    { start: 0, end: analysis.count },
    cuts,
    analysis,
  );
  trunk.run([], { values, count: 0 });
  const branches = cuts.map((branch, k) => ({
    panels: packed(panels.slice(branch.start, branch.end)),
    roots: packed(trunk.handed[k].map((P) => ({ places: new Int32Array(0), P }))),
    ...branch,
  }));
  const fixedPoint = unit === undefined ? undefined : ([planes, panelPlanes, unit] as const);
  const input = { factors: common, fixedPoint, A, branches };
  for (const entries of distribute(invertBranch, input, branches.length, threads))
    put(entries, values, TRAITS[dtype].parts);
  mirrorEntries(A, analysis.places, values);
}

export const invertBranch: Routine<Input, Required<Entries>> = {
  name: "invertBranch",
  home,
  warmUp,
  run({ factors, fixedPoint, A, branches }, index) {
    const { analysis, dtype } = factors;
    const branch = branches[index];
    const panels = unpacked(branch.panels, dtype);
    const substitution = fixedPoint ? new InPlanes(...fixedPoint) : IN_FLOATING_POINT;
    const roots = unpacked(branch.roots, dtype).map(({ P }): Block => P);
    const own = { panels, substitution, ...factors };
    const most = degreesIn(analysis, branch, A);
    const entries = {
      values: allocateStorage(dtype, most),
      numbers: new Int32Array(most),
      count: 0,
    };
    const sizes = sizesOf(analysis, analysis.sides, branch);
    withScratch(() => new Descent(own, A, branch, [], sizes).run(roots, entries));
    return entries;
  },
};

function degreesIn({ firsts, sequence }: Analysis, { start, end }: Branch, A: Compressed): number {
  let sum = 0;
  for (let place = firsts[start]; place < firsts[end]; place++)
    sum += A.starts[sequence[place] + 1] - A.starts[sequence[place]];
  return sum;
}

function put({ count, numbers, values }: Required<Entries>, target: Storage, parts: number): void {
  for (let k = 0; k < count; k++) {
    for (let part = 0; part < parts; part++)
      target[numbers[k] * parts + part] = values[k * parts + part];
  }
}

/** Fills in the other entries, as the negatives of their mirrors. */
function mirrorEntries(
  { order, starts, neighbours, dtype }: Compressed,
  places: Int32Array,
  values: Storage,
): void {
  const { parts } = TRAITS[dtype];
  const next = starts.slice();
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const mirror = next[neighbours[k]]++;
      if (places[i] < places[neighbours[k]]) continue;
      for (let part = 0; part < parts; part++)
        values[k * parts + part] = 0 - values[mirror * parts + part];
    }
  }
}
