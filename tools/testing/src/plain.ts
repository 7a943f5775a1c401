// Complex matrices by their definitions, in plain loops that share no code with the library.

export interface Complex {
  re: number;
  im: number;
}
export type Value = number | Complex;
export type Dtype = "float64" | "float32" | "complex128" | "complex64";

export const DTYPES: readonly Dtype[] = ["float64", "float32", "complex128", "complex64"];

export const isComplex = (dtype: Dtype): boolean => dtype.startsWith("complex");
export const isSingle = (dtype: Dtype): boolean => dtype === "float32" || dtype === "complex64";
export const epsilonOf = (dtype: Dtype): number => (isSingle(dtype) ? 2 ** -23 : 2 ** -52);

export const complex = (x: Value): Complex => (typeof x === "number" ? { re: x, im: 0 } : x);
export const modulus = (x: Value): number => Math.hypot(complex(x).re, complex(x).im);

export function plus(x: Value, y: Value): Complex {
  return { re: complex(x).re + complex(y).re, im: complex(x).im + complex(y).im };
}

export function times(x: Value, y: Value): Complex {
  const [a, b] = [complex(x), complex(y)];
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export const minus = (x: Value, y: Value): Complex => plus(x, times(-1, y));

export function over(x: Value, y: Value): Complex {
  const { re, im } = complex(y);
  return times(x, { re: re / (re * re + im * im), im: -im / (re * re + im * im) });
}

export interface Readable {
  readonly rows: number;
  readonly columns: number;
  get(i: number, j: number): Value;
}

export class Plain implements Readable {
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
    entry?: (i: number, j: number) => Value,
  ) {
    this.re = new Float64Array(rows * columns);
    this.im = new Float64Array(rows * columns);
    for (let i = 0; entry && i < rows; i++) {
      for (let j = 0; j < columns; j++) this.set(i, j, entry(i, j));
    }
  }

  static of(A: Readable): Plain {
    return new Plain(A.rows, A.columns, (i, j) => A.get(i, j));
  }

  static identity(n: number): Plain {
    return new Plain(n, n, (i, j) => +(i === j));
  }

  /** The skew matrix with these entries below its diagonal. */
  static skew(n: number, entry: (i: number, j: number) => Value): Plain {
    const A = new Plain(n, n);
    for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) A.setSkew(i, j, entry(i, j));
    return A;
  }

  get(i: number, j: number): Complex {
    return { re: this.re[i * this.columns + j], im: this.im[i * this.columns + j] };
  }

  set(i: number, j: number, value: Value): void {
    this.re[i * this.columns + j] = typeof value === "number" ? value : value.re;
    this.im[i * this.columns + j] = typeof value === "number" ? 0 : value.im;
  }

  setSkew(i: number, j: number, value: Value): void {
    this.set(i, j, value);
    this.set(j, i, { re: 0 - complex(value).re, im: 0 - complex(value).im });
  }

  map(entry: (value: Complex, i: number, j: number) => Value): Plain {
    return new Plain(this.rows, this.columns, (i, j) => entry(this.get(i, j), i, j));
  }

  transpose(): Plain {
    return new Plain(this.columns, this.rows, (i, j) => this.get(j, i));
  }

  /** The rows and columns at some indices. */
  on(indices: readonly number[]): Plain {
    return new Plain(indices.length, indices.length, (i, j) => this.get(indices[i], indices[j]));
  }

  /** this + factor·B */
  plus(B: Readable, factor: Value = 1): Plain {
    return this.map((value, i, j) => plus(value, times(factor, B.get(i, j))));
  }

  /** Adds factor·(row `from`) to row `to`. */
  addRow(factor: Complex, from: number, to: number): void {
    const { re, im, columns } = this;
    for (let j = 0, a = from * columns, b = to * columns; j < columns; j++, a++, b++) {
      re[b] += factor.re * re[a] - factor.im * im[a];
      im[b] += factor.re * im[a] + factor.im * re[a];
    }
  }

  /** Zeros of the left factor cost nothing. */
  times(right: Readable): Plain {
    const B = right instanceof Plain ? right : Plain.of(right);
    const [C, n] = [new Plain(this.rows, B.columns), B.columns];
    const isReal = B.im.every((im) => im === 0);
    for (let i = 0; i < this.rows; i++) {
      for (let l = 0; l < this.columns; l++) {
        const { re, im } = this.get(i, l);
        if (re === 0 && im === 0) continue;
        if (isReal && im === 0) {
          for (let j = 0; j < n; j++) C.re[i * n + j] += re * B.re[l * n + j];
          continue;
        }
        for (let j = 0; j < n; j++) {
          C.re[i * n + j] += re * B.re[l * n + j] - im * B.im[l * n + j];
          C.im[i * n + j] += re * B.im[l * n + j] + im * B.re[l * n + j];
        }
      }
    }
    return C;
  }

  /** The largest modulus; NaN if there is a NaN. */
  largest(): number {
    return this.re.reduce(
      (top, re, at) =>
        Math.max(top, this.im[at] === 0 ? Math.abs(re) : Math.hypot(re, this.im[at])),
      0,
    );
  }

  /** The largest column sum of moduli. */
  norm1(): number {
    const sums = new Plain(1, this.rows, () => 1).times(this.map(modulus));
    return sums.largest();
  }

  distance(B: Readable): number {
    if (B.rows !== this.rows || B.columns !== this.columns) return Number.NaN;
    return this.plus(B, -1).largest();
  }

  /** Row-major input for the library. */
  as(dtype: Dtype): { data: Float64Array | Float32Array; shape: number[]; dtype: Dtype } {
    const parts = isComplex(dtype) ? 2 : 1;
    const data = new (isSingle(dtype) ? Float32Array : Float64Array)(parts * this.re.length);
    for (let at = 0; at < this.re.length; at++) {
      data[parts * at] = this.re[at];
      if (parts === 2) data[2 * at + 1] = this.im[at];
    }
    return { data, shape: [this.rows, this.columns], dtype };
  }

  /** Row i as the library takes it. */
  row(i: number, dtype: Dtype): Value[] {
    return Array.from({ length: this.columns }, (_, j) =>
      isComplex(dtype) ? this.get(i, j) : this.get(i, j).re,
    );
  }
}
