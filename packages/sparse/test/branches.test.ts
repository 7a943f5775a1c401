// A rehearsal cuts the work up as for so many threads, and does it on this one.
import { createHash } from "node:crypto";
import { rehearse } from "@ltlt/kernels/internal";
import { compressedOf } from "@ltlt/matrix/internal";
import { aztec, board, DTYPES, edgesOf, grid, inType, Random, shuffled } from "@ltlt/testing";
import { expect, test } from "vitest";
import { configure, factorSparse, SparseSkew } from "../src";
import { branchesOf } from "../src/analysis/branches";
import { analyse, sparsePfaffian } from "../src/internal";

const sparse = (model, dtype) => SparseSkew.fromEdges(...edgesOf(model, dtype));
const hash = (data) => createHash("sha1").update(data).digest("hex");

function sideBySide(models) {
  let order = 0;
  const edges = models.flatMap((model) => {
    const first = order;
    order += model.order;
    return model.edges.map(([i, j, ...weight]) => [first + i, first + j, ...weight]);
  });
  return { order, edges };
}

/** Weights of all sizes make pivots wait for later fronts. */
function roughGrid(sides, random) {
  return grid(sides, false, () => (random.below(2) - 0.5) * 2 ** (3 * random.uniform()));
}

function expectSameBits(compute, counts) {
  configure({ threads: 1 });
  const expected = compute();
  for (const threads of counts) {
    const jobs = rehearse(threads, () => expect(compute()).toEqual(expected), 5e7);
    expect(jobs.length).toBeGreaterThan(0);
  }
  return expected;
}

function answersOf(S, options) {
  const f = factorSparse(S, options);
  const b = new Float64Array(S.order).map((_, i) => Math.sin(i));
  return [
    sparsePfaffian(compressedOf(S), { estimate: true }),
    hash(f.inverseOnPattern().edges().weights),
    hash(JSON.stringify(f.solve(b))),
  ];
}

test.each(DTYPES)("the cuts change no bit of a forest's results in %s", (dtype) => {
  const random = new Random(7, dtype);
  const small = Array.from({ length: 300 }, () => roughGrid([2, 3], random));
  const forest = sideBySide([...small, roughGrid([50, 50], random), roughGrid([6, 6, 6], random)]);
  const S = sparse(shuffled(inType(forest, dtype), random), dtype);
  expectSameBits(() => answersOf(S), [dtype === "float64" ? 3 : 8]);
});

test("nor of a lattice that is ordered in parts", () => {
  const S = sparse(shuffled(board(104), new Random(8)));
  expectSameBits(() => answersOf(S), [3, 32]);
});

test("nor of an inverse in planes", () => {
  const S = sparse(aztec(24));
  expectSameBits(() => answersOf(S, { accuracy: 1e-13 }), [3]);
});

test("a branch that is singular makes the whole so", () => {
  const random = new Random(9);
  const odd = () => roughGrid([3, 3], random);
  const S = sparse(sideBySide([odd(), roughGrid([100, 100], random), odd()]));
  const result = expectSameBits(() => factorSparse(S).logPfaffian(), [3]);
  expect(result.logAbs).toBe(Number.NEGATIVE_INFINITY);
});

test.each([2, 3, 8, 32])(
  "%i threads get whole subtrees, which hold most of the work",
  (threads) => {
    const analysis = analyse(compressedOf(sparse(grid([120, 120], false, () => 1))));
    const branches = branchesOf(analysis, threads);
    const owners = new Int32Array(analysis.count).fill(-1);
    for (const [k, { start, end }] of branches.entries()) {
      expect(owners.subarray(start, end).every((owner) => owner === -1)).toBe(true);
      owners.fill(k, start, end);
    }
    const strays = analysis.parents.filter(
      (p, f) => p >= 0 && owners[p] >= 0 && owners[p] !== owners[f],
    );
    expect(strays).toHaveLength(0);
    expect(branches.length).toBeGreaterThanOrEqual(threads);
    expect(branches.reduce((sum, { work }) => sum + work, 0)).toBeGreaterThan(analysis.work / 2);
  },
);
