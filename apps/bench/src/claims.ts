import { type Claim, describeCase, groupBy, type Result } from "./report";

const CLAIMS = [
  ["two-step against right-looking", "two-step", "right"],
  ["blocked against unblocked", "blocked-right", "right"],
  ["blocked against unblocked", "blocked-wimmer", "two-step"],
  ["blocked against unblocked", "blocked-left, unpivoted", "left, unpivoted"],
  ["fused against variant 1", "fused-2a", "blocked-right"],
  ["fused against variant 1", "fused-2b", "blocked-right"],
  ["T in the packing against a separate product", "sandwichGemmt", "B·T, then gemmt"],
];

/** Each of the paper's claims for which both sides were timed in one case. */
export function claimsOf(results: readonly Result[]): Claim[] {
  const cases = groupBy(results, (result) => result.suite + describeCase(result));
  return [...cases.values()].flatMap((rows) =>
    CLAIMS.flatMap(([claim, faster, slower]) => {
      const [fast, slow] = [faster, slower].map((name) => rows.find((row) => row.name === name));
      if (!(fast && slow)) return [];
      const { suite, size, dtype, backend, instructionSet, threads } = fast;
      const which = { suite, size, dtype, backend, instructionSet, threads };
      return [{ ...which, claim, faster, slower, speedup: slow.median / fast.median }];
    }),
  );
}
