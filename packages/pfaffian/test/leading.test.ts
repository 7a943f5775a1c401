import {
  board,
  DTYPES,
  denseOf,
  gas,
  inType,
  isComplex,
  isingStrings,
  logDistance,
  logPfaffianBySchur,
  Plain,
  preciseLogPfaffian,
  Random,
  relativeErrorOf,
  spinGlass,
  thrownBy,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { logLeadingPfaffians, logPfaffian, Matrix } from "../src";

const upTo = (length) => Array.from({ length }, (_, i) => i);

const entryOf = ({ sign, logAbs }, k) => ({
  sign: sign.length > logAbs.length ? { re: sign[2 * k], im: sign[2 * k + 1] } : sign[k],
  logAbs: logAbs[k],
});

const leadingPart = ({ edges }, order) => ({
  order,
  edges: edges.filter(([i, j]) => i < order && j < order),
});

describe.each(DTYPES)("%s", (dtype) => {
  test.each([0, 1, 2, 35, 70])(
    "each block of a random matrix of order %i, from any triangle",
    (n) => {
      const A = new Random(n, dtype).skew(n);
      const found = logLeadingPfaffians(A.as(dtype));
      expect([found.logAbs.length, found.sign.length]).toEqual([
        n >> 1,
        (n >> 1) * (1 + isComplex(dtype)),
      ]);
      for (const k of upTo(n >> 1))
        expect(
          logDistance(entryOf(found, k), logPfaffianBySchur(A.on(upTo(2 * k + 2)))),
        ).toBeLessThan(1e-11);
      const upper = A.map((x, i, j) => (i < j ? x : Number.NaN)).as(dtype);
      expect(logLeadingPfaffians(upper, { triangle: "upper" })).toEqual(found);
    },
  );
});

test.each([0, 1e-15, 1e-8])(
  "blocks stay right after those of order 2 and 40 are within %d of singular",
  (gap) => {
    const random = new Random(1);
    const A = random.skew(76);
    A.setSkew(0, 1, gap);
    for (const j of upTo(39)) A.setSkew(39, j, A.get(5, j).re + gap * random.value());
    const input = Matrix.from(A.as("float64"));
    const [found, exact] = [{ estimate: true }, { accuracy: 1e-12 }].map((goal) =>
      logLeadingPfaffians(input, goal),
    );
    for (const k of upTo(38)) {
      const block = [0, 2 * k + 2];
      const truth = logPfaffian(input.view(block, block), { accuracy: 1e-15 });
      expect(relativeErrorOf(entryOf(exact, k), truth)).toBeLessThan(1e-12);
      expect(relativeErrorOf(entryOf(found, k), truth)).toBeLessThanOrEqual(found.relativeError[k]);
      if (k !== 19) expect(found.relativeError[k]).toBeLessThan(1e-9);
    }
  },
);

test("the Ising chain's correlations: ordered, critical and decaying", () => {
  const lengths = 150;
  const [ordered, critical, decaying] = [0.6, 1, 1.1].map((field) =>
    logLeadingPfaffians(isingStrings(lengths, field).as("float64")),
  );
  for (const { sign } of [ordered, critical, decaying])
    expect([...sign]).toEqual(upTo(lengths).map(() => 1));
  expect(ordered.logAbs.at(-1)).toBeCloseTo(Math.log(1 - 0.6 ** 2) / 4, 11);
  // Pfeuty's product, and Barouch and McCoy's leading term.
  for (const r of [1, 2, 17, lengths]) {
    const terms = upTo(r - 1).map((k) => (k + 1 - r) * Math.log1p(-1 / (4 * (k + 1) ** 2)));
    expect(critical.logAbs[r - 1]).toBeCloseTo(
      terms.reduce((a, b) => a + b, r * Math.log(2 / Math.PI)),
      11,
    );
  }
  const far = 1.1 ** -lengths / Math.sqrt(Math.PI * lengths) / (1 - 1.1 ** -2) ** 0.25;
  expect(decaying.logAbs.at(-1)).toBeCloseTo(Math.log(far), 1);
});

function modelOf(order, entry) {
  const edges = upTo(order).flatMap((i) => upTo(i).map((j) => [i, j, entry(i, j)]));
  return { order, edges: edges.filter((edge) => edge[2] !== 0) };
}

describe.each(["float64", "complex128"])("ill-conditioned blocks in %s", (dtype) => {
  const random = new Random(2);
  const scales = upTo(56).map(() => 2 ** (random.below(41) - 20));
  const paramagnet = isingStrings(28, 4);
  test.each([
    ["a paramagnet", modelOf(56, (i, j) => paramagnet.get(i, j).re)],
    ["a badly scaled matrix", modelOf(56, (i, j) => scales[i] * scales[j] * random.value())],
    [
      "a steep band",
      modelOf(80, (i, j) => (i - j < 4 ? 10 ** (-40 * random.uniform()) * random.value() : 0)),
    ],
    [
      "hops in one direction",
      modelOf(100, (i, j) =>
        i % 2 > j % 2 ? (i > j + 1 ? 1 : -1) * (1 - random.uniform() / 50) : 0,
      ),
    ],
    ["a board, with zeros", leadingPart(board(7), 48)],
    ["a gas", gas(56, 0.3, 1)],
    ["a cold spin glass", spinGlass(4, 10, 1)],
    ["entries of 1e-200", modelOf(40, () => 1e-200 * random.value())],
  ])("%s: right, within the estimate, and unchanged by it", (_, given) => {
    const model = inType(given, dtype);
    const A = denseOf(model, dtype);
    const { relativeError, ...found } = logLeadingPfaffians(A, { estimate: true });
    expect(logLeadingPfaffians(A)).toEqual(found);
    for (const k of [7, 17, 18, model.order / 2 - 1]) {
      const error = relativeErrorOf(
        entryOf(found, k),
        preciseLogPfaffian(leadingPart(model, 2 * k + 2)),
      );
      expect(error).toBeLessThanOrEqual(Math.min(1e-8, relativeError[k]));
    }
  });
});

test("a matrix whose blocks are all singular, but the whole", () => {
  const n = 200;
  const A = Plain.skew(2 * n, (i, j) => (i + j === 2 * n - 1 ? -2 : 0));
  const { sign, logAbs } = logLeadingPfaffians(A.as("float64"));
  expect([...sign]).toEqual(upTo(n).map((k) => +(k === n - 1)));
  expect(logAbs[n - 1]).toBeCloseTo(n * Math.LN2, 11);
});

test("bad input is refused", () => {
  const A = new Random(3).skew(4).as("float64");
  for (const options of [{ overwrite: true }, { accuracy: 2 }, { estimate: 1 }])
    expect(thrownBy(() => logLeadingPfaffians(A, options))).toMatchObject({ code: "BAD_OPTION" });
  for (const dtype of ["float64", "float32"])
    expect(thrownBy(() => logLeadingPfaffians(Plain.identity(3).as(dtype)))).toMatchObject({
      code: "NOT_SKEW",
    });
});
