import {
  copy,
  loadSkew,
  mirrorSkew,
  repeatable,
  resultMatrix,
  withScratch,
} from "@ltlt/kernels/internal";
import { Matrix, type SkewOptions, type Storage } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";

/** A checked copy of a pairing matrix F, with both triangles, from which rows are gathered. */
export class Pairing {
  /** Row-major. It never changes. */
  readonly F: Matrix;
  private readonly parts: 1 | 2;

  constructor(given: Matrix, options: SkewOptions) {
    const load = (): Matrix => {
      const { X } = loadSkew(given, options);
      mirrorSkew(X);
      return resultMatrix(X.dtype, X.rows, X.rows, (F) => copy(X, F));
    };
    this.F = repeatable(() => withScratch(load));
    this.parts = TRAITS[given.dtype].parts;
  }

  /** row := F[site, sites] */
  gather(site: number, sites: Int32Array, row: Storage): Storage {
    const { data, shape } = this.F;
    const start = site * shape[1];
    if (this.parts === 1) for (let j = 0; j < sites.length; j++) row[j] = data[start + sites[j]];
    else {
      for (let j = 0; j < sites.length; j++) {
        row[2 * j] = data[2 * (start + sites[j])];
        row[2 * j + 1] = data[2 * (start + sites[j]) + 1];
      }
    }
    return row;
  }

  /** row[j] := F[p, q] */
  put(p: number, q: number, row: Storage, j: number): void {
    const { parts, F } = this;
    for (let part = 0; part < parts; part++)
      row[j * parts + part] = F.data[(p * F.shape[1] + q) * parts + part];
  }

  /** F[sites, sites] */
  on(sites: Int32Array): Matrix {
    const A = Matrix.zeros(sites.length, sites.length, this.F.dtype);
    for (const [i, site] of sites.entries())
      this.gather(site, sites, A.data.subarray(i * sites.length * this.parts));
    return A;
  }
}
