import type { Result, Verdict } from "./report";
import { TARGETS } from "./targets";

export function judge(results: readonly Result[]): Verdict[] {
  const keys = ["suite", "size", "dtype", "backend", "threads"] as const;
  return TARGETS.map(({ target, bound, limit, job, value: compute }) => {
    const rows = results.filter((row) => keys.every((key) => row[key] === job[key]));
    const value = compute((name, field = "ratio") => {
      const row = rows.find((other) => other.name === name);
      const model = row?.models?.find(({ cores }) => cores === 8);
      return (field === "on 8 cores" ? model?.speedup : row?.[field]) ?? Number.NaN;
    });
    if (Number.isNaN(value)) return { target, bound, limit, value: null, status: "not measured" };
    const holds = { "at most": value <= limit, "at least": value >= limit, below: value < limit };
    return { target, bound, limit, value, status: holds[bound] ? "met" : "missed" };
  });
}
