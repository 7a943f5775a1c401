// The manual's recipes, against exact diagonalization.
import { canonicalForm, exponential } from "@ltlt/factor";
import { FockSpace, modulus, Plain, Random } from "@ltlt/testing";
import { expect, test } from "vitest";
import { logLeadingPfaffians, lowestModes, SparseSkew, samplePointProcess } from "../src";

const MODES = 5;
const space = new FockSpace(MODES);
const gammas = space.majoranas;
const one = Plain.identity(2 ** MODES);
const indices = Array.from({ length: 2 * MODES }, (_, p) => p);
const J = Plain.skew(2 * MODES, (i, j) => (i % 2 === 1 && j === i - 1 ? -1 : 0));
const I = { re: 0, im: 1 };

const scaled = (X, factor) => X.map(() => 0).plus(X, factor);
const trace = (X) =>
  Array.from({ length: X.rows }, (_, i) => X.get(i, i).re).reduce((a, b) => a + b);

/** The projector on H's lowest state within a subspace, by squaring. */
function lowestState(H, within = one) {
  let state = within.times(scaled(one, 50).plus(H, -1));
  for (let k = 0; k < 20; k++) state = scaled(state.times(state), 1 / trace(state.times(state)));
  return state;
}

/** exp(−i·H·t), by its series. */
function propagator(H, t) {
  let [sum, term] = [one, one];
  for (let k = 1; k < 60; k++) {
    term = scaled(term.times(H), { re: 0, im: -t / k });
    sum = sum.plus(term);
  }
  return sum;
}

const covarianceOf = (state) =>
  Plain.skew(2 * MODES, (p, q) => trace(scaled(state.times(gammas[p]).times(gammas[q]), I)));

const ising = (field) => Plain.skew(2 * MODES, (i, j) => (i > j + 1 ? 0 : j % 2 ? -2 : -2 * field));

test.each([
  ["a quench of the Ising chain", ising(1.4), ising(0.5)],
  ["random couplings", new Random(1).skew(2 * MODES), new Random(2).skew(2 * MODES)],
])("%s", (_, before, after) => {
  const H = space.hamiltonian(before);
  const ground = lowestState(H);
  const gap = trace(H.times(lowestState(H, one.plus(ground, -1)))) - trace(H.times(ground));
  const [rows, columns] = [
    indices.flatMap((p) => indices.map(() => p)),
    indices.flatMap(() => indices),
  ];
  const S = SparseSkew.fromCoordinates(2 * MODES, rows, columns, before.as("float64").data);
  expect(lowestModes(S).values[0]).toBeCloseTo(gap, 11);

  const Q = Plain.of(canonicalForm(before.as("float64")).Q);
  const start = Q.times(J.transpose()).times(Q.transpose());
  expect(start.distance(covarianceOf(ground))).toBeLessThan(1e-12);

  const R = Plain.of(exponential(after.as("float64"), 0.7));
  const covariance = R.times(start).times(R.transpose());
  const [forth, back] = [0.7, -0.7].map((t) => propagator(space.hamiltonian(after), t));
  const state = forth.times(ground).times(back);
  expect(covariance.distance(covarianceOf(state))).toBeLessThan(1e-12);

  // X(0)·X(r) flips two bits, with no string of signs.
  const strings = logLeadingPfaffians(covariance.on(indices.slice(1)).transpose().as("float64"));
  for (let r = 1; r < MODES; r++) {
    const flips = one.map((_, a, b) => +((a ^ b) === 1 + 2 ** r));
    const found = strings.sign[r - 1] * Math.exp(strings.logAbs[r - 1]);
    expect(found).toBeCloseTo(trace(state.times(flips)), 12);
  }

  // Draws just beside each conditional probability lead to every outcome that can occur.
  const K = scaled(covariance.plus(J), 0.5).as("float64");
  const chanceOf = (bits, count) => trace(state.map((x, a) => ((a ^ bits) % 2 ** count ? 0 : x)));
  const modes = indices.slice(0, MODES);
  const possible = Array.from({ length: 2 ** MODES }, (_, bits) => bits).filter(
    (bits) => modulus(state.get(bits, bits)) > 1e-6,
  );
  expect(possible.length).toBeGreaterThan(12);
  for (const bits of possible) {
    const draws = modes.map((j) => {
      const p = chanceOf(bits | (1 << j), j + 1) / chanceOf(bits, j);
      return Math.min(1 - 1e-9, Math.max(1e-9, p + ((bits >> j) & 1 ? -1e-8 : 1e-8)));
    });
    expect([...samplePointProcess(K, () => draws.shift())]).toEqual(
      modes.filter((j) => (bits >> j) & 1),
    );
  }
});
