import { type Dtype, isComplex, isSingle, Plain, type Value } from "./plain";

/** Seeded random numbers and matrices, all exactly representable in one element type. */
export class Random {
  private state: number;

  constructor(
    seed: number,
    private readonly dtype: Dtype = "float64",
  ) {
    this.state = seed;
  }

  /** In [0, 1): a Weyl sequence through MurmurHash3's finalizer. */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Each part in [−1, 1]. */
  value(): Value {
    const part = (): number => {
      const x = 2 * this.uniform() - 1;
      return isSingle(this.dtype) ? Math.fround(x) : x;
    };
    return isComplex(this.dtype) ? { re: part(), im: part() } : part();
  }

  matrix(rows: number, columns: number): Plain {
    return new Plain(rows, columns, () => this.value());
  }

  skew(n: number, isFilled: (i: number, j: number) => boolean = () => true): Plain {
    return Plain.skew(n, (i, j) => (isFilled(i, j) ? this.value() : 0));
  }

  permutation(n: number): number[] {
    const order = Array.from({ length: n }, (_, i) => i);
    for (let i = n - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  }
}
