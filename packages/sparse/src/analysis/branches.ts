// Parts of the tree of fronts that need nothing from one another, and the trunk above them.
import type { Range } from "@ltlt/kernels/internal";
import { NONE } from "../ordering/pairs";
import type { Fronts } from "./fronts";
import { flopsOf } from "./tree";

/** A run of whole subtrees. `work` is in flops' worth of time. */
export interface Branch extends Range {
  readonly work: number;
}

/** For each front, and for each of its entries. */
const [FRONT_WORK, ENTRY_WORK] = [200_000, 60];
/** The cuts that are tried, by branches for each thread. More balance the threads better, but leave more to the trunk. */
const FINENESSES = [1.5, 3];
/** The share of the trunk's work that its kernels give to threads. */
const SHARED_IN_TRUNK = 0.5;
/** A branch with less than this share of the largest that is allowed is left to the trunk. */
const LEAST_SHARE = 1 / 64;

export function workOfFront({ firsts, borderSizes }: Fronts, f: number): number {
  const pivots = firsts[f + 1] - firsts[f];
  return FRONT_WORK + flopsOf(pivots, borderSizes[f]) + ENTRY_WORK * (pivots + borderSizes[f]) ** 2;
}

/** The cut that should be done soonest, with its heaviest branch first. One thread gets none. */
export function branchesOf(fronts: Fronts & { readonly work: number }, threads: number): Branch[] {
  if (threads === 1) return [];
  const { count, parents, work } = fronts;
  const subtrees = new Float64Array(count);
  for (let f = 0; f < count; f++) {
    subtrees[f] += workOfFront(fronts, f);
    if (parents[f] !== NONE) subtrees[parents[f]] += subtrees[f];
  }
  const timeOf = (branches: readonly Branch[]): number => {
    const loads = new Array<number>(threads).fill(0);
    for (const branch of branches) loads[loads.indexOf(Math.min(...loads))] += branch.work;
    const trunk = loads.reduce((rest, load) => rest - load, work);
    return Math.max(...loads) + trunk * (1 - SHARED_IN_TRUNK + SHARED_IN_TRUNK / threads);
  };
  return FINENESSES.map((fineness) => cut(parents, subtrees, work / (fineness * threads))).reduce(
    (best, branches) => (timeOf(branches) < timeOf(best) ? branches : best),
  );
}

/** Branches with no more work than `most`. */
function cut(parents: Int32Array, subtrees: Float64Array, most: number): Branch[] {
  const branches: Branch[] = [];
  // In postorder, the fronts since the trunk's last one are whole subtrees whenever one has just ended.
  for (let f = 0, start = 0; f < parents.length; f++) {
    if (subtrees[f] <= most) {
      if (parents[f] !== NONE && subtrees[parents[f]] <= most) continue;
      const last = branches.at(-1);
      const joins = last?.end === start && last.work + subtrees[f] <= most;
      const joined = joins ? (branches.pop() as Branch) : { start, work: 0 };
      branches.push({ start: joined.start, end: f + 1, work: joined.work + subtrees[f] });
    }
    start = f + 1;
  }
  return branches.filter(({ work }) => work >= LEAST_SHARE * most).sort((a, b) => b.work - a.work);
}
