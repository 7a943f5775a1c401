import { canonicalForm } from "@ltlt/factor";
import { aztec, board, edgesOf, kitaev, Random, shuffled, thrownBy, vortices } from "@ltlt/testing";
import { expect, test } from "vitest";
import { lowestModes, SparseSkew } from "../src";

const sparse = (model, dtype) => SparseSkew.fromEdges(...edgesOf(model, dtype));
const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));

const chain = (order, weight, bonds = order - 1) => ({
  order,
  edges: times(bonds, (i) => [i, (i + 1) % order, weight(i)]),
});

/** Copy k is stronger by the share k·step. */
const copies = ({ order, edges }, count, step = 0) => ({
  order: order * count,
  edges: times(count, (k) =>
    edges.map(([i, j, w]) => [i + k * order, j + k * order, w * (1 + k * step)]),
  ).flat(),
});

/** Checks S·Q = Q·Σ and Qᵀ·Q = I in plain loops, and returns the values. */
function checkedValues(model, count) {
  const { order, edges } = model;
  const { values, Q } = lowestModes(sparse(model), { count });
  expect([values.length, Q.shape]).toEqual([count, [order, 2 * count + (order % 2)]]);
  const columns = Q.transpose().toRows();
  const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
  const largest = edges.reduce((most, edge) => Math.max(most, Math.abs(edge[2])), 0);
  for (const [c, q] of columns.entries()) {
    const value = (c % 2 ? -1 : 1) * (values[c >> 1] ?? 0);
    const residual = (columns[c ^ 1] ?? q).map((entry) => value * entry);
    for (const [i, j, w] of edges) {
      residual[i] += w * q[j];
      residual[j] -= w * q[i];
    }
    expect(Math.sqrt(dot(residual, residual))).toBeLessThanOrEqual(1e-10 * largest);
    const overlaps = columns.map((other, d) => Math.abs(dot(q, other) - +(c === d)));
    expect(Math.max(...overlaps)).toBeLessThan(1e-13);
  }
  return values;
}

function expectClose(values, expected, bound) {
  expect(Math.max(...values.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(bound);
}

const random = new Random(1);

test.each([
  ["a small chain", kitaev(9, 0.5, 0.5)],
  ["a small odd board", board(5)],
  ["no couplings", { order: 301, edges: [] }],
  ["exact zero modes under a flat band", kitaev(150, 0, 1)],
  ["a zero mode of 1e-36 under a gap", kitaev(150, 0.5, 0.5)],
  ...[8, 11, 13, 15].flatMap((digits) =>
    [1, 3].map((count) => [
      `${count} modes near 1e-${digits}`,
      copies(kitaev(150 / count, 2 * 10 ** ((-digits * count) / 150), 1), count),
    ]),
  ),
  ["seven copies of a gapped chain", copies(kitaev(24, 3, 0.5), 7)],
  ["seven copies that differ by 1e-9", copies(kitaev(24, 3, 0.5), 7, 1e-9)],
  ["a band of width 1e-6", chain(400, (i) => (i % 2 ? 1e-6 * random.uniform() : 1))],
  ["a random critical chain of odd order", chain(401, () => Math.exp(12 * random.uniform() - 6))],
  ["a diluted board", { order: 400, edges: board(20).edges.filter(() => random.below(5) > 1) }],
  ["an Aztec diamond, renumbered", shuffled(aztec(13), random)],
  ["two vortices", vortices(16)],
])("%s: the levels are those of the dense canonical form", (_, model) => {
  const all = canonicalForm(sparse(model).toMatrix(), { computeQ: false }).values.toReversed();
  for (const count of [1, 4, 9])
    expectClose(checkedValues(model, count), all, 2e-13 * (all.at(-1) || 1));
});

test("the critical Ising chain, open, odd and closed", () => {
  const n = 3000;
  const level = (k) => 4 * Math.sin(Math.PI * k);
  const critical = (order, bonds) =>
    checkedValues(
      chain(order, () => 2, bonds),
      5,
    );
  expectClose(
    critical(n),
    times(5, (k) => level((k + 0.5) / (n + 1))),
    1e-14,
  );
  expectClose(
    critical(n + 1),
    times(5, (k) => level((k + 1) / (n + 2))),
    1e-14,
  );
  expectClose(
    critical(n, n),
    [0, 2, 2, 4, 4].map((k) => level(k / n)),
    1e-14,
  );
});

test("a long gapped Ising ring, whose lowest levels are 1e-6 apart", () => {
  const [sites, field] = [4000, 1.5];
  const ring = chain(2 * sites, (i) => (i % 2 ? 2 : 2 * field), 2 * sites);
  const level = (k) =>
    2 * Math.sqrt(1 + field ** 2 - 2 * field * Math.cos((2 * Math.PI * k) / sites));
  expectClose(checkedValues(ring, 4), [0, 1, 1, 2].map(level), 1e-13);
});

test("vortices far apart share one zero mode, and the edge's levels go as 1, 3, 5", () => {
  const [zero, ...edge] = checkedValues(vortices(72), 4);
  expect(zero).toBeLessThan(1e-7);
  expectClose(
    edge.map((value) => value / edge[0]),
    [1, 3, 5],
    0.01,
  );
});

test("any scale, single precision, and no values", () => {
  const values = lowestModes(sparse(chain(400, () => 1)), { count: 2 }).values;
  for (const size of [1e-300, 1e308]) {
    const scaled = lowestModes(sparse(chain(400, () => size)), { count: 2 }).values;
    expectClose(
      scaled.map((value) => value / size),
      values,
      1e-15,
    );
  }
  const single = lowestModes(
    sparse(
      chain(400, () => 1),
      "float32",
    ),
  );
  expect([single.Q.dtype, single.Q.shape]).toEqual(["float32", [400, 2]]);
  expectClose(single.values, values, 1e-15);
  for (const order of [1, 400, 401])
    checkedValues(
      chain(order, () => 1),
      0,
    );
});

test("bad input is refused", () => {
  const S = sparse(board(2));
  for (const options of [{ count: 3 }, { count: 0.5 }, { count: null }, { k: 1 }, 2])
    expect(thrownBy(() => lowestModes(S, options))).toMatchObject({ code: "BAD_OPTION" });
  const complex = sparse(board(2), "complex128");
  expect(thrownBy(() => lowestModes(complex))).toMatchObject({ code: "BAD_OPTION" });
  expect(thrownBy(() => lowestModes(S.toMatrix()))).toMatchObject({ code: "SHAPE" });
});
