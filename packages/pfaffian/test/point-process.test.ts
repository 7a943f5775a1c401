import {
  DTYPES,
  isComplex,
  isSingle,
  logPfaffianBySchur,
  Plain,
  Random,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logPfaffian, samplePointProcess } from "../src";

/** The determinantal process with the kernel G, as a Pfaffian one. */
const determinantal = (items, G) =>
  Plain.skew(2 * items, (p, q) => {
    if ((p + q) % 2 === 0) return 0;
    return p % 2 === 0 ? G(p >> 1, q >> 1) : times(-1, G(q >> 1, p >> 1));
  });

/** The lowest orbitals of a ring, an odd number, each filled with a chance. A drift makes it complex. */
function fermiSea(sites, filled, dtype, chance = 1) {
  return determinantal(sites, (i, j) => {
    const angle = (Math.PI * (i - j)) / sites;
    const size = (chance * (i === j ? filled : Math.sin(filled * angle) / Math.sin(angle))) / sites;
    return isComplex(dtype) ? times(size, { re: Math.cos(i - j), im: Math.sin(i - j) }) : size;
  });
}

/** K − J on the first `count` items, whose Pfaffian is ± the chance of just these among them. */
function conditioned(K, taken, count) {
  const A = K.on(Array.from({ length: 2 * count }, (_, p) => p));
  for (let j = 0; j < count; j++)
    if (!taken.includes(j)) A.setSkew(2 * j, 2 * j + 1, A.get(2 * j, 2 * j + 1).re - 1);
  return A;
}

describe.each(DTYPES)("%s", (dtype) => {
  test("a Fermi sea always gives its number of particles, whatever is drawn", () => {
    const [K, random] = [fermiSea(220, 73, dtype).as(dtype), new Random(1)];
    for (let k = 0; k < 5; k++)
      expect(samplePointProcess(K, () => random.uniform()).length).toBe(73);
    const small = fermiSea(4, 1, dtype).as(dtype);
    expect([...samplePointProcess(small, () => 0)]).toEqual([0]);
    expect([...samplePointProcess(small, () => 1 - 2 ** -53)]).toEqual([3]);
  });

  test("each item is taken just below its conditional probability, through several panels", () => {
    const [K, random, taken] = [fermiSea(40, 17, dtype, 0.9), new Random(2), []];
    const logChance = (items, count) =>
      logPfaffian(conditioned(K, items, count).as("complex128")).logAbs;
    const margin = isSingle(dtype) ? 1e-4 : 1e-12;
    const draws = Array.from({ length: 40 }, (_, j) => {
      const p = Math.exp(logChance([...taken, j], j + 1) - logChance(taken, j));
      if (random.uniform() >= p) return p + margin;
      taken.push(j);
      return p - margin;
    });
    expect([...samplePointProcess(K.as(dtype), () => draws.shift())]).toEqual(taken);
  });
});

test("sets come as often as |Pf(K − J)| says", () => {
  const [K, random, samples] = [fermiSea(4, 3, "float64", 0.7), new Random(3), 8000];
  const [input, counts] = [K.as("float64"), new Array(16).fill(0)];
  for (let k = 0; k < samples; k++)
    counts[
      samplePointProcess(input, () => random.uniform()).reduce((bits, j) => bits + 2 ** j, 0)
    ]++;
  for (const [bits, count] of counts.entries()) {
    const taken = [0, 1, 2, 3].filter((j) => (bits >> j) & 1);
    const mean = samples * Math.exp(logPfaffianBySchur(conditioned(K, taken, 4)).logAbs);
    expect(Math.abs(count - mean)).toBeLessThan(4 * Math.sqrt(mean) + 1e-6);
  }
});

test("a probability outside [0, 1] is refused with its item, but round-off is not", () => {
  const independent = (...chances) =>
    determinantal(chances.length, (i, j) => (i === j ? chances[i] : 0)).as("complex128");
  expect([...samplePointProcess(independent(1 + 1e-13, -1e-13, 1))]).toEqual([0, 2]);
  for (const bad of [1 + 1e-6, -1e-6, { re: 0.5, im: 1e-6 }]) {
    const error = thrownBy(() => samplePointProcess(independent(0.5, 1, bad)));
    expect(error).toMatchObject({ code: "BREAKDOWN", index: 2 });
  }
  // Each item alone is fine, but both together have the chance 0.25 − 0.36.
  const K = determinantal(2, (i, j) => (i === j ? 0.5 : 0.6)).as("float64");
  expect(thrownBy(() => samplePointProcess(K))).toMatchObject({ code: "BREAKDOWN", index: 1 });
});

test("bad input is refused, and good input stays", () => {
  const K = fermiSea(3, 1, "float64").as("float64");
  const before = K.data.slice();
  for (const [call, code] of [
    [() => samplePointProcess([[0]]), "SHAPE"],
    [() => samplePointProcess(Plain.identity(2).as("float64")), "NOT_SKEW"],
    [() => samplePointProcess(K, 1), "BAD_OPTION"],
    [() => samplePointProcess(K, () => Number.NaN), "BAD_OPTION"],
    [() => samplePointProcess(K, Math.random, { seed: 1 }), "BAD_OPTION"],
  ])
    expect(thrownBy(call)).toMatchObject({ code });
  expect(samplePointProcess(K)).toHaveLength(1);
  expect(K.data).toEqual(before);
  expect(samplePointProcess([])).toEqual(new Int32Array(0));
});
