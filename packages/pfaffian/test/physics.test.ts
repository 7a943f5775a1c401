// Matrices from physics: right with no options where that is promised, and never wrong unawares.
import {
  aztec,
  bandOf,
  board,
  chain,
  DTYPES,
  denseOf,
  gas,
  HARD_CASES,
  inType,
  isSingle,
  kitaev,
  longRangeKitaev,
  Plain,
  preciseLogPfaffian,
  Random,
  relativeErrorOf,
  shuffled,
  spinGlass,
  thrownBy,
  times,
} from "@ltlt/testing";
import { describe, expect, test, vi } from "vitest";
import {
  logPfaffian,
  logPfaffianBand,
  logPfaffianBatch,
  pfaffian,
  pfaffianBand,
  pfaffianBatch,
} from "../src";

const ZERO = { logAbs: Number.NEGATIVE_INFINITY, relativeError: 0 };

/** Each way to the log-Pfaffian of a model, as a function of the options. */
function waysTo(model, dtype) {
  const [A, band] = [denseOf(model, dtype), bandOf(model, dtype)];
  return {
    dense: (options) => logPfaffian(A, options),
    householder: (options) => logPfaffian(A, { ...options, method: "householder" }),
    band: (options) => logPfaffianBand(band, options),
    batch(options) {
      const { sign, logAbs, relativeError } = logPfaffianBatch(
        { ...A, shape: [1, ...A.shape] },
        options,
      );
      return {
        sign: { re: sign[0], im: sign[1] ?? 0 },
        logAbs: logAbs[0],
        relativeError: relativeError?.[0],
      };
    },
  };
}

test.each(HARD_CASES)("$builder $args as $form", ({ builder, args, form, plain, ...truth }) => {
  const model = { aztec, board, gas, kitaev, longRangeKitaev, spinGlass }[builder](...args);
  const input = form === "band" ? bandOf(model) : denseOf(model, form);
  const compute = form === "band" ? logPfaffianBand : logPfaffian;
  // The fixture's logarithms are sums of n/2 rounded ones.
  const slack = 3e-14 * Math.abs(truth.logAbs);
  const [bare, estimated] = [compute(input), compute(input, { estimate: true })];
  expect(estimated).toEqual({ ...bare, relativeError: expect.any(Number) });
  expect(Object.keys(bare)).toEqual(["sign", "logAbs"]);
  expect(relativeErrorOf(bare, truth)).toBeLessThanOrEqual(estimated.relativeError + slack);
  if (plain) expect(relativeErrorOf(bare, truth)).toBeLessThan(form === "float32" ? 1e-2 : 1e-8);
  if (plain && form === "float64") expect(estimated.relativeError).toBeLessThan(1e-4);
  expect(relativeErrorOf(compute(input, { accuracy: 1e-10 }), truth)).toBeLessThan(1e-10);
});

/** `between(a, b)` draws a parameter. The chains are plain; the others may need more digits. */
const FAMILIES = {
  "Kitaev chain": (between) =>
    kitaev(Math.floor(between(4, 140)), between(-2.5, 2.5), between(-1.5, 1.5)),
  "Kitaev chain near Δ = 1": (between) =>
    kitaev(Math.floor(between(60, 140)), between(-0.2, 0.2), Math.min(1, between(0.97, 1.01))),
  "disordered chain": (between) => {
    const links = {
      [-2]: between(-1, 1),
      [-1]: between(1, 2),
      0: between(-1, 1),
      1: between(-0.3, 0.3),
      2: 0.02,
    };
    return chain(Math.floor(between(10, 100)), links, between(0, 2));
  },
  "long range": (between) =>
    longRangeKitaev(Math.floor(between(4, 50)), between(-1, 1), between(-1, 1)),
  gas: (between) =>
    gas(2 * Math.floor(between(2, 22)), 10 ** between(-2.3, 1.3), Math.floor(between(0, 1e4))),
  "spin glass": (between) =>
    spinGlass(Math.floor(between(2, 7)), between(0.1, 40), Math.floor(between(0, 1e4))),
  "Aztec diamond": (between) => aztec(Math.floor(between(1, 10))),
};

describe.each(DTYPES)("%s", (dtype) => {
  test.each(Object.keys(FAMILIES))("a sweep of the %s, renumbered", (family) => {
    const random = new Random(family.length + 100 * DTYPES.indexOf(dtype));
    for (let trial = 0; trial < 4; trial++) {
      const natural = inType(
        FAMILIES[family]((a, b) => a + (b - a) * random.uniform()),
        dtype,
      );
      const model = trial === 0 ? natural : shuffled(natural, random);
      const truth = preciseLogPfaffian(model);
      for (const [way, compute] of Object.entries(waysTo(model, dtype))) {
        const result = compute({ estimate: true });
        const error = relativeErrorOf(result, truth);
        expect(compute({}).logAbs, way).toBe(result.logAbs);
        expect(error, way).toBeLessThanOrEqual(result.relativeError);
        if (family.includes("chain"))
          expect(error, way).toBeLessThan(isSingle(dtype) ? 1e-2 : 1e-8);
        if (way !== "householder")
          expect(relativeErrorOf(compute({ accuracy: 1e-11 }), truth), way).toBeLessThan(1e-11);
      }
    }
  });

  test("an exactly singular matrix is 0 with accuracy, and has no sign without", () => {
    // U·Vᵀ − V·Uᵀ has rank 4, and small integers keep it exact.
    const random = new Random(7, dtype);
    const whole = ({ re, im }) => ({ re: Math.round(30 * re), im: Math.round(30 * im) });
    for (const n of [6, 40]) {
      const product = random.matrix(n, 2).map(whole).times(random.matrix(2, n).map(whole));
      const A = product
        .plus(product.transpose(), -1)
        .map((x, i, j) => times(x, 2 ** (i % 3) * 2 ** (j % 3)))
        .as(dtype);
      expect(logPfaffian(A, { accuracy: 1e-6, estimate: true })).toMatchObject(ZERO);
      const { logAbs, relativeError } = logPfaffian(A, { estimate: true });
      expect(relativeError).toBe(logAbs === ZERO.logAbs ? 0 : Number.POSITIVE_INFINITY);
    }
  });

  test("two equal rows give exactly 0", () => {
    for (const model of [gas(8, 3, 1), gas(30, 0.1, 2), gas(140, 1, 3)]) {
      const edges = inType(model, dtype).edges.filter(([i, j]) => i !== 0 && j !== 0);
      const copies = edges.filter(([, j]) => j === 1).map(([i, , ...w]) => [i, 0, ...w]);
      const A = denseOf({ order: model.order, edges: [...edges, ...copies] }, dtype);
      expect(logPfaffian(A, { estimate: true })).toMatchObject(ZERO);
    }
  });

  test("the estimate covers random matrices", () => {
    const random = new Random(8, dtype);
    for (let trial = 0; trial < 150; trial++) {
      const A = random.skew(2 + 2 * (trial % 8));
      const edges = [];
      for (let i = 0; i < A.rows; i++)
        for (let j = 0; j < i; j++) edges.push([i, j, A.get(i, j).re, A.get(i, j).im]);
      const result = logPfaffian(A.as(dtype), { estimate: true });
      expect(relativeErrorOf(result, preciseLogPfaffian({ order: A.rows, edges }))).toBeLessThan(
        result.relativeError,
      );
    }
  });
});

test("the estimate is of use on large random matrices, where accuracy changes nothing", () => {
  for (const n of [64, 300, 1024]) {
    const A = new Random(n).skew(n).as("float64");
    const { relativeError, ...result } = logPfaffian(A, { estimate: true });
    expect(relativeError).toBeLessThan(1e-9);
    expect(logPfaffian(A, { accuracy: 1e-9 })).toEqual(result);
  }
});

test.each(["float64", "complex128"])(
  "%s: accuracy gains the digits of an ill-conditioned dense matrix",
  (dtype) => {
    // B·J·Bᵀ is exact in integers, and its Pfaffian is det B = 1 for a unit triangular B.
    const [n, random] = [240, new Random(9, dtype)];
    const unit = dtype === "float64" ? 1 : { re: 0, im: 1 };
    const B = new Plain(n, n, (i, j) =>
      i === j
        ? 1
        : i > j && random.below(8) === 0
          ? times([1, unit][random.below(2)], 2 * random.below(2) - 1)
          : 0,
    );
    const J = Plain.skew(n, (i, j) => (i === j + 1 && i % 2 ? -1 : 0));
    const A = B.times(J).times(B.transpose()).as(dtype);
    const truth = { sign: 1, logAbs: 0 };
    const plain = logPfaffian(A, { estimate: true });
    expect(relativeErrorOf(plain, truth)).toBeGreaterThan(1e-11);
    const accuracy = Math.max(1e-13, plain.relativeError / 1000);
    const refined = logPfaffian(A, { accuracy, estimate: true });
    expect(relativeErrorOf(refined, truth)).toBeLessThanOrEqual(refined.relativeError);
    expect(refined.relativeError).toBeLessThan(accuracy);
    expect(relativeErrorOf(logPfaffian(A, { accuracy: 1e-15 }), truth)).toBeLessThan(1e-15);
  },
);

test("a long-range chain is right where its weakest entries decide the scaling", () => {
  const model = longRangeKitaev(84, 0.2, -0.95);
  const result = logPfaffian(denseOf(model), { estimate: true });
  expect(relativeErrorOf(result, preciseLogPfaffian(model))).toBeLessThanOrEqual(
    result.relativeError,
  );
  expect(result.relativeError).toBeLessThan(1e-4);
});

test("a Pfaffian that is a product of word-sized primes is not taken for zero", () => {
  // (2⁵² + 1)² − 2⁵²·(2⁵² + 2) = 1, far below the round-off of its terms.
  const [big, primes] = [2 ** 52, 33554473 * 67108837];
  const edges = [
    [0, 1, big + 1],
    [2, 3, big + 1],
    [0, 2, big],
    [1, 3, big + 2],
    [4, 5, primes],
  ];
  expect(pfaffian(denseOf({ order: 6, edges }), { accuracy: 1e-12 })).toBeCloseTo(primes, -1);
});

test("planes that cannot fit are refused", () => {
  const [n, random] = [2400, new Random(10)];
  const data = new Float64Array(n * n).map(() => random.uniform() - 0.5);
  const limit = vi.spyOn(process, "constrainedMemory").mockReturnValue(2 ** 28);
  const error = thrownBy(() =>
    pfaffian({ data, shape: [n, n] }, { triangle: "lower", accuracy: 1e-15 }),
  );
  limit.mockRestore();
  expect(error).toMatchObject({
    code: "TOO_LARGE",
    message: expect.stringMatching(/needs .* GiB/),
  });
});

test("bad goals are refused", () => {
  const A = [
    [0, 1],
    [-1, 0],
  ];
  const calls = [
    ...[0, 1, -1e-3, 1e-16, Number.NaN, "1e-9"].map(
      (accuracy) => () => logPfaffian(A, { accuracy }),
    ),
    () => logPfaffian(A, { estimate: 1 }),
    () => pfaffian(A, { estimate: true }),
    () => pfaffianBatch([A], { estimate: true }),
    () =>
      pfaffianBand(
        [
          [0, 0],
          [1, 0],
        ],
        { estimate: true },
      ),
  ];
  for (const call of calls) expect(thrownBy(call)).toMatchObject({ code: "BAD_OPTION" });
});
