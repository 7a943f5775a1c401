import { type Dtype, Matrix } from "@ltlt/kernels";
import { checkLogarithm, checkVector, times } from "../problems/checks";
import { type Numbers, randomNumbers, TYPES, zeros } from "../problems/numbers";
import type { Contender } from "../race";
import { bind, checkInfo } from "./fortran";
import type { OpenBlas } from "./openblas";

/** Cholesky of I + u·uᴴ, whose determinant is 1 + |u|². */
export function potrf({ library }: OpenBlas, dtype: Dtype, n: number): Contender {
  const { prefix, parts, flops, tolerance } = TYPES[dtype];
  const [u, input] = [randomNumbers(dtype, n, 1), zeros(dtype, n * n)];
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      const at = (j * n + i) * parts;
      input[at] = u[parts * i] * u[parts * j] + (i === j ? 1 : 0);
      if (parts === 1) continue;
      input[at] += u[2 * i + 1] * u[2 * j + 1];
      input[at + 1] = u[2 * i + 1] * u[2 * j] - u[2 * i] * u[2 * j + 1];
    }
  }
  const expected = Math.log1p(Array.from(u).reduce((sum, x) => sum + x * x, 0)) / 2;
  const [work, info] = [input.slice(), Int32Array.of(0)];
  return {
    name: `${prefix}potrf`,
    library: "OpenBLAS",
    n,
    flops: (flops * n ** 3) / 3,
    prepare: () => work.set(input),
    run: bind(library, `${prefix}potrf`, "L", n, work, n, info),
    check() {
      checkInfo(info);
      let logAbs = 0;
      for (let i = 0; i < n; i++) logAbs += Math.log(work[i * (n + 1) * parts]);
      checkLogarithm({ sign: 1, logAbs }, { sign: 1, logAbs: expected }, tolerance);
    },
  };
}

/** C := A·B for column-major matrices, with what every contender for it has in common. */
interface ProductProblem {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly common: Pick<Contender, "n" | "flops" | "prepare" | "check">;
}

export function productProblem(dtype: Dtype, n: number): ProductProblem {
  const [A, B, C] = [1, 2, 3].map((seed) =>
    Matrix.from({ data: randomNumbers(dtype, n * n, seed), shape: [n, n], stride: [1, n], dtype }),
  );
  const x = randomNumbers(dtype, n, 4);
  const expected = times(A, times(B, x));
  const common = {
    n,
    flops: TYPES[dtype].flops * 2 * n ** 3,
    prepare: (): void => void C.data.fill(0),
    check: (): void => checkVector(times(C, x), expected, dtype),
  };
  return { A, B, C, common };
}

export function blasGemm({ library }: OpenBlas, { A, B, C, common }: ProductProblem): Contender {
  const { prefix, Storage } = TYPES[A.dtype];
  const [name, n, one, zero] = [`${prefix}gemm`, A.rows, Storage.of(1, 0), Storage.of(0, 0)];
  const run = bind(library, name, "N", "N", n, n, n, one, A.data, n, B.data, n, zero, C.data, n);
  return { name, library: "OpenBLAS", run, ...common };
}

/** LU and then the inverse, of a column-major matrix. */
export function getrfGetri(
  { library }: OpenBlas,
  A: Matrix,
  checkInverse: (inverse: Matrix) => void,
): Contender {
  const { dtype, rows: n } = A;
  const { prefix } = TYPES[dtype];
  const [data, pivots, info] = [A.data.slice(), new Int32Array(n), Int32Array.of(0)];
  const factor = bind(library, `${prefix}getrf`, n, n, data, n, pivots, info);
  const invert = withBestWorkspace(dtype, (work, length) =>
    bind(library, `${prefix}getri`, n, data, n, pivots, work, length, info),
  );
  return {
    name: `${prefix}getrf + ${prefix}getri`,
    library: "OpenBLAS",
    n,
    prepare: () => data.set(A.data),
    run() {
      factor();
      invert();
    },
    check() {
      checkInfo(info);
      checkInverse(Matrix.from({ data, shape: [n, n], stride: [1, n], dtype }));
    },
  };
}

/** One solve with the LU factors of a column-major matrix. */
export function getrs(
  { library }: OpenBlas,
  A: Matrix,
  b: ArrayLike<number>,
  x: Numbers,
): Contender {
  const { dtype, rows: n } = A;
  const { prefix } = TYPES[dtype];
  const [data, pivots, info, solution] = [
    A.data.slice(),
    new Int32Array(n),
    Int32Array.of(0),
    zeros(dtype, n),
  ];
  bind(library, `${prefix}getrf`, n, n, data, n, pivots, info)();
  return {
    name: `${prefix}getrs`,
    library: "OpenBLAS",
    n,
    prepare: () => solution.set(b),
    run: bind(library, `${prefix}getrs`, "N", n, 1, data, n, pivots, solution, n, info),
    check: () => checkVector(solution, x, dtype),
  };
}

/** The tridiagonal form, and its Q, of the real symmetric matrix in A's lower triangle. */
export function sytrdOrgtr({ library }: OpenBlas, A: Matrix): Contender {
  const n = A.rows;
  const [data, info] = [A.data.slice(), Int32Array.of(0)];
  const [diagonal, beside, tau] = [0, 1, 2].map(() => new Float64Array(n));
  const reduce = withBestWorkspace("float64", (work, length) =>
    bind(library, "dsytrd", "L", n, data, n, diagonal, beside, tau, work, length, info),
  );
  const form = withBestWorkspace("float64", (work, length) =>
    bind(library, "dorgtr", "L", n, data, n, tau, work, length, info),
  );
  const squares = (values: Numbers): number =>
    Array.from(values).reduce((sum, x) => sum + x * x, 0);
  const norm = squares(A.data);
  return {
    name: "dsytrd + dorgtr",
    library: "OpenBLAS",
    n,
    prepare: () => data.set(A.data),
    run() {
      reduce();
      form();
    },
    check() {
      checkInfo(info);
      checkVector(
        [squares(diagonal) + 2 * squares(beside), squares(data.subarray(-n))],
        [norm, 1],
        "float64",
      );
    },
  };
}

/** The real Schur form, with its vectors, of a skew matrix with this largest value. */
export function gees({ library }: OpenBlas, A: Matrix, largest: number): Contender {
  const n = A.rows;
  const [data, vectors, info, unused] = [
    A.data.slice(),
    A.data.slice(),
    Int32Array.of(0),
    new Int32Array(n),
  ];
  const [real, imaginary] = [new Float64Array(n), new Float64Array(n)];
  return {
    name: "dgees",
    library: "OpenBLAS",
    n,
    prepare: () => data.set(A.data),
    run: withBestWorkspace("float64", (work, length) =>
      bind(
        library,
        "dgees",
        "V",
        "N",
        unused,
        n,
        data,
        n,
        0,
        real,
        imaginary,
        vectors,
        n,
        work,
        length,
        unused,
        info,
      ),
    ),
    check() {
      checkInfo(info);
      checkVector([Math.max(...imaginary)], [largest], "float64");
    },
  };
}

/** LAPACK's convention: a call with length −1 answers with the best length of the workspace. */
export function withBestWorkspace(
  dtype: Dtype,
  bindWith: (work: Numbers, length: number) => () => void,
): () => void {
  const answer = zeros(dtype, 1);
  bindWith(answer, -1)();
  const length = Math.max(1, Math.ceil(answer[0]));
  return bindWith(zeros(dtype, length), length);
}
