import { Random, thrownBy } from "@ltlt/testing";
import { expect, test } from "vitest";
import { factorSparse, SparseSkew } from "../../src";

test("fill that cannot fit is refused with its size", () => {
  const [random, order] = [new Random(4), 120_000];
  const from = Int32Array.from({ length: 12 * order }, (_, k) => k % order);
  const to = from.map((i) => (i + 1 + random.below(order - 1)) % order);
  const S = SparseSkew.fromEdges(
    order,
    from,
    to,
    Float64Array.from(from, () => random.uniform()),
  );
  expect(thrownBy(() => factorSparse(S))).toMatchObject({
    code: "TOO_LARGE",
    message: expect.stringMatching(/needs [\d.]+ GiB/),
  });
});
