import type { Range } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { checkOptionNames, isIndex, isList, show } from "@ltlt/matrix/internal";

/** Some sites, such as those of one spin, and how many particles are on them. */
export interface SiteGroup {
  /** No other group may have any of them. */
  readonly sites: ArrayLike<number>;
  /** From 0 up to their number. */
  readonly count: number;
}

/** Checks the groups. Lists their sites one after another, with each particle's range in that list. */
export function readGroups(
  particles: number | readonly SiteGroup[],
  siteCount: number,
): { listed: Int32Array; ranges: Range[] } {
  const groups =
    typeof particles === "number"
      ? [{ sites: new Int32Array(siteCount).map((_, site) => site), count: particles }]
      : particles;
  if (!Array.isArray(groups)) {
    const message = `expected a number of particles or an array of { sites, count }, got ${show(groups)}`;
    throw new LtltError("SHAPE", message);
  }
  const [listed, ranges]: [Set<number>, Range[]] = [new Set(), []];
  for (const [index, group] of groups.entries()) {
    const refuse = (expected: string, got: string): never => {
      throw new LtltError("SHAPE", `expected ${expected} in group ${index}, got ${got}`, { index });
    };
    if (!isList(group?.sites)) refuse("{ sites, count }", show(group));
    checkOptionNames(group, ["sites", "count"]);
    const [{ sites, count }, start]: [SiteGroup, number] = [group, listed.size];
    if (!isIndex(count, sites.length + 1)) refuse(`0 to ${sites.length} particles`, show(count));
    for (const site of Array.from(sites)) {
      if (!isIndex(site, siteCount)) refuse(`sites from 0 to ${siteCount - 1}`, show(site));
      if (listed.has(site)) refuse("sites that are listed once", `${site} again`);
      listed.add(site);
    }
    for (let k = 0; k < count; k++) ranges.push({ start, end: listed.size });
  }
  if (ranges.length % 2 === 1) {
    const message = `the matrix is singular for an odd number of particles, ${ranges.length}; add a site for the unpaired orbital, with a particle that stays on it`;
    throw new LtltError("SINGULAR", message);
  }
  return { listed: Int32Array.from(listed), ranges };
}
