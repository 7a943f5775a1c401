// Compares the libraries with plain references in all four element types, and prints the back end.
// It runs in any runtime, and throws at the first difference.
import { ALGORITHMS, canonicalForm, exponential, householder, ltlt } from "@ltlt/factor";
import * as kernels from "@ltlt/kernels";
import {
  factorSparse,
  LatticeWalker,
  logLeadingPfaffians,
  logPfaffian,
  logPfaffianBand,
  logPfaffianBatch,
  logPfaffianGradient,
  logPfaffianGradientBatch,
  logPfaffianMinors,
  lowestModes,
  Matrix,
  PfaffianUpdater,
  pfaffianExact,
  SparseSkew,
  samplePointProcess,
  startingSites,
} from "@ltlt/pfaffian";
import { DimerModel, IsingModel, PlanarGraph } from "@ltlt/planar";
import {
  board,
  DTYPES,
  denseOf,
  edgesOf,
  epsilonOf,
  gas,
  isComplex,
  logDistance,
  logPfaffianBySchur,
  modulus,
  Plain,
  pfaffianByMinors,
  plus,
  Random,
  toLogarithm,
} from "@ltlt/testing";

/** Checks of one element type at one order. `error` is relative, and may be 20·n·ε. */
function checks(dtype, n) {
  return {
    dtype,
    n,
    random: new Random(n, dtype),
    to: (A) => Matrix.from(A.as(dtype)),
    small(name, error) {
      if (!(error <= 20 * n * epsilonOf(dtype))) {
        throw new Error(`${name}, ${dtype}, order ${n}: the error is ${error}`);
      }
    },
  };
}

const relative = (expected, actual) => expected.distance(actual) / expected.largest();
const lowerOnly = (inside, outside, gap) =>
  inside.map((value, i, j) => (i - j >= gap ? value : outside.get(i, j)));

function checkKernels({ n, random, to, small }) {
  const k = 2 * n + 3;
  const [alpha, beta] = [random.value(), random.value()];
  const [A, B, D] = [random.matrix(n, k), random.matrix(k, n), random.matrix(n, k)];
  const [C, S] = [random.matrix(n, n), random.skew(n)];
  const [u, v, x, y] = [0, 1, 2, 3].map(() => random.matrix(n, 1));
  const [z, tau] = [random.matrix(k, 1), random.matrix(k - 1, 1)];
  const AT = A.times(Plain.skew(k, (i, j) => (i === j + 1 ? tau.get(j, 0) : 0)));
  const scaled = (product, old) =>
    old
      .map(() => 0)
      .plus(product, alpha)
      .plus(old, beta);
  const outer = (left, right) => left.times(right.transpose());
  const wedge = (left, right) => outer(left, right).plus(outer(right, left), -1);
  const check = (kernel, inputs, output, expected) => {
    const actual = to(output);
    kernel(...inputs.map((input) => (input instanceof Plain ? to(input) : input)), actual);
    small(kernel.name, relative(expected, actual));
  };

  check(kernels.gemm, [alpha, A, B, beta], C, scaled(A.times(B), C));
  check(kernels.gemmt, ["lower", alpha, A, B, beta], C, lowerOnly(scaled(A.times(B), C), C, 0));
  check(kernels.gemv, [alpha, A, z, beta], y, scaled(A.times(z), y));
  check(kernels.ger2, [alpha, u, v, x, y], C, C.plus(outer(u, v).plus(outer(x, y)), alpha));
  check(kernels.skmv, ["lower", alpha, S, x, beta], y, scaled(S.times(x), y));
  check(kernels.skmm, ["upper", alpha, S, A, beta], D, scaled(S.times(A), D));
  check(kernels.skr2, ["lower", alpha, x, y], C, lowerOnly(C.plus(wedge(x, y), alpha), C, 1));
  check(kernels.skr2k, ["lower", alpha, A, D, beta], C, lowerOnly(scaled(wedge(A, D), C), C, 1));
  check(kernels.sandwichGemv, [alpha, A, tau, z, beta], y, scaled(AT.times(z), y));
  check(kernels.sandwichGemm, [alpha, A, tau, B, beta], C, scaled(AT.times(B), C));
  const sandwich = lowerOnly(scaled(outer(AT, A), C), C, 1);
  check(kernels.sandwichGemmt, ["lower", alpha, A, tau, beta], C, sandwich);
  const L = C.map((value, i, j) => (i < j ? 0 : plus(value, i === j ? n + 2 : 0)));
  check(kernels.trsm, ["lower", 1, L], L.times(D), D);

  const moduli = Array.from({ length: k }, (_, i) => modulus(z.get(i, 0)));
  small("iamax", Math.abs(kernels.iamax(to(z)) - moduli.indexOf(Math.max(...moduli))));
  const swapped = to(S);
  kernels.symmetricSwap("lower", swapped, 0, n - 1);
  const order = Array.from({ length: n }, (_, i) => (i === 0 ? n - 1 : i === n - 1 ? 0 : i));
  small("symmetricSwap", relative(lowerOnly(S.on(order), S, 1), swapped));
}

/** Well conditioned, through heavy entries beside the diagonal. */
function steady({ n, random }, width = n) {
  const heavy = (i, j) => (i % 2 === 1 && j === i - 1 ? 4 * Math.sqrt(n) : 0);
  return Plain.skew(n, (i, j) => (i - j <= width ? plus(random.value(), heavy(i, j)) : 0));
}

function checkFactors(context) {
  const { n, random, to, small } = context;
  const congruence = (B, T) => Plain.of(B).times(T).times(Plain.of(B).transpose());
  const X = random.skew(n);
  // Without pivots, only a heavy subdiagonal keeps L small.
  const unpivoted = Plain.skew(n, (i, j) => plus(X.get(i, j), i === j + 1 ? n * n : 0));
  for (const algorithm of ALGORITHMS) {
    const pivot = algorithm !== "blocked-left";
    const A = pivot ? X : unpivoted;
    const { L, T, permutation } = ltlt(to(A), { algorithm, pivot });
    small(algorithm, relative(A.on(permutation), congruence(L, T)));
  }
  const { Q, T } = householder(to(X));
  small("householder", relative(X, congruence(Q, T)));

  const { Q: U, values } = canonicalForm(to(X));
  const blocks = Plain.skew(n, (i, j) => (i === j + 1 && i % 2 ? -values[j / 2] : 0));
  small("canonicalForm", relative(X, congruence(U, blocks)));

  const [A, Y] = [steady(context).on(random.permutation(n)), random.matrix(n, 5)];
  const factors = ltlt(to(A));
  small("solve", relative(Y, factors.solve(to(A.times(Y)))));
  small("inverse", relative(Plain.identity(n), A.times(factors.inverse())));
}

function coordinatesOf(A, dtype) {
  const places = Array.from({ length: A.rows ** 2 }, (_, at) => at);
  const [rows, columns] = [
    places.map((at) => Math.floor(at / A.rows)),
    places.map((at) => at % A.rows),
  ];
  return [rows, columns, A.as(dtype).data, { dtype }];
}

function same(name, got, expected) {
  if (got !== expected) throw new Error(`${name}: expected ${expected}, got ${got}`);
}

function near(name, got, expected, allowed = 1e-9) {
  if (!(Math.abs(got - expected) < allowed)) same(name, got, expected);
}

function checkKnownAnswers() {
  const tilings = 2444888770250892795802079170816n;
  same("exact", pfaffianExact(denseOf(board(16))), tilings);
  same("exact and sparse", pfaffianExact(SparseSkew.fromEdges(...edgesOf(board(16)))), tilings);
  same("modular", pfaffianExact(denseOf(board(16)), { modulus: 998244353n }), tilings % 998244353n);
  const { sign, logAbs, relativeError } = logPfaffian(denseOf(gas(22, 0.01, 863)), {
    accuracy: 1e-9,
    estimate: true,
  });
  same("accuracy", `${sign} ${logAbs.toFixed(6)} ${relativeError < 1e-9}`, "-1 -407.291531 true");

  // Pf = (x + 1)² − x·(x + 2) = 1, which doubles lose.
  const x = 1e9;
  const S = SparseSkew.fromEdges(4, [0, 2, 0, 1], [1, 3, 2, 3], [x + 1, x + 1, x, x + 2]);
  const goal = { accuracy: 1e-14 };
  near("gradient", logPfaffianGradient(S.toMatrix(), goal).get(0, 2), -x - 2, 1e-3);
  near("inverseOn", factorSparse(S, goal).inverseOn([2, 0]).get(0, 1), -x - 2, 1e-3);
}

function checkFermions() {
  // A uniform chain of n sites has the levels 2·cos(k·π/(n + 1)).
  const n = 600;
  const from = Array.from({ length: n - 1 }, (_, p) => p);
  const chain = SparseSkew.fromEdges(
    n,
    from,
    from.map((p) => p + 1),
    from.map(() => 1),
  );
  near("lowestModes", lowestModes(chain).values[0], 2 * Math.cos((Math.PI * n) / 2 / (n + 1)));

  const pairs = SparseSkew.fromEdges(4, [0, 2], [1, 3], [2, -3]).toMatrix();
  near("exponential", exponential(pairs, 0.5).get(0, 1), Math.sin(1));
  const { sign, logAbs } = logLeadingPfaffians(pairs);
  near("leading", sign[1] * Math.exp(logAbs[0] + logAbs[1]), -12);

  const independent = SparseSkew.fromEdges(4, [0, 2], [1, 3], [0.2, 0.8]).toMatrix();
  same("point process", samplePointProcess(independent, () => 0.5).join(), "1");

  const bond = SparseSkew.fromEdges(4, [1], [3], [1]).toMatrix();
  const sites = startingSites(bond, 2).sort();
  same("startingSites", sites.join(), "1,3");
  near("occupiedGradient", new LatticeWalker(bond, sites).occupiedGradient().get(0, 1), 1);
}

function checkPfaffians(context) {
  const { dtype, n, random, to, small } = context;
  const reference = (A) => (n <= 10 ? toLogarithm(pfaffianByMinors(A)) : logPfaffianBySchur(A));
  const A = steady(context).on(random.permutation(n));
  const expected = reference(A);
  for (const method of ["parlett-reid", "householder"]) {
    small(method, logDistance(expected, logPfaffian(to(A), { method })));
  }

  const stack = { ...A.as(dtype), shape: [3, n, n], stride: [0, n, 1] };
  const { sign, logAbs } = logPfaffianBatch(stack);
  const last = isComplex(dtype) ? { re: sign[4], im: sign[5] } : sign[2];
  small("batch", logDistance(expected, { sign: last, logAbs: logAbs[2] }));

  const { data } = logPfaffianGradientBatch(stack);
  const G = Matrix.from({ data, shape: [n, n], offset: 2 * n * n, dtype });
  small("batch gradient", relative(Plain.identity(n), A.times(G.transpose())));
  const minors = logPfaffianMinors(to(A), [random.permutation(n)]);
  small("minors", Math.abs(minors.logAbs[0] - expected.logAbs));

  const S = SparseSkew.fromCoordinates(n, ...coordinatesOf(A, dtype));
  small("sparse", logDistance(expected, logPfaffian(S)));
  small("sparse solve", relative(Plain.identity(n), Plain.of(factorSparse(S).solve(to(A)))));

  const F = steady(context);
  const sites = Array.from({ length: n - 2 }, (_, i) => i);
  const lattice = new LatticeWalker(to(F), sites);
  lattice.propose([0, 1], [n - 1, n - 2]);
  lattice.accept();
  small(
    "lattice walker",
    logDistance(reference(F.on([...lattice.sites()])), lattice.logPfaffian()),
  );

  const width = Math.min(n - 1, 9);
  const B = steady(context, width);
  const band = new Plain(width + 1, n, (d, j) => (j + d < n ? B.get(j + d, j) : 0));
  small("band", logDistance(reference(B), logPfaffianBand(to(band))));

  const walker = new PfaffianUpdater(to(A));
  let walked = expected.logAbs;
  for (let move = 0; move < 40; move++) {
    const i = random.below(n);
    for (let j = 0; j < n; j++) {
      if (j !== i && modulus(A.get(i, j)) < 2) A.setSkew(i, j, random.value());
    }
    walked += Math.log(modulus(walker.propose(i, A.row(i, dtype))));
    walker.accept();
  }
  const final = reference(A);
  small("updater's ratios", Math.abs(walked - final.logAbs));
  small("updater's Pfaffian", logDistance(final, walker.logPfaffian()));
  small("updater's inverse", relative(Plain.identity(n), A.times(walker.inverse())));
}

/** A frustrated square has eight ground states, each with one broken bond. */
function checkModels() {
  const square = PlanarGraph.fromEdges(4, [0, 1, 2, 3], [1, 2, 3, 0]);
  const model = new IsingModel(square, [30, 30, 30, -30]);
  const [a, b, c, d] = model.sample();
  near("Ising ln Z", model.logPartition(), 60 + Math.log(8), 1e-6);
  same("Ising sample", a * b + b * c + c * d - d * a, 2);
  near("bond correlation", model.bondCorrelations()[3], -0.5, 1e-6);
  near("correlation", model.correlation(0, 1), 0.5, 1e-6);

  const dimers = new DimerModel(square, [3, 1, 1, 1]);
  same("dimer count", dimers.count(), 2n);
  near("dimer ln Z", dimers.logPartition(), Math.log(4), 1e-6);
  near("dimer probability", dimers.probabilities()[0], 0.75, 1e-6);
  same("dimer sample", ["0,2", "1,3"].includes(dimers.sample().join()), true);
}

for (const dtype of DTYPES) {
  for (const n of [6, 10, 70]) {
    for (const check of [checkKernels, checkFactors, checkPfaffians]) check(checks(dtype, n));
  }
}
checkKnownAnswers();
checkFermions();
checkModels();
console.log(JSON.stringify(kernels.backend()));
