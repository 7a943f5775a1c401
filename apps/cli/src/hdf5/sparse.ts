// Sparse matrices, each a group of three vectors.
import type { ReadOptions } from "@ltlt/io";
import {
  type ByteReader,
  type Content,
  checkSparse,
  decodeElements,
  elementTypeOf,
  fromCompressed,
  malformed,
  productOf,
  readNpyBytes,
  type Values,
  type Variable,
} from "@ltlt/io/internal";
import type { Dataset, Group } from "h5wasm";
import { headerOf, isDataset } from "./datasets";

export const SCIPY_KEYS = ["indptr", "indices", "data"];
/** Where h5sparse, AnnData and people's own scripts note these. */
const FORMAT_KEYS = ["h5sparse_format", "encoding-type", "format", "sparse_format"];
const SHAPE_KEYS = ["h5sparse_shape", "shape"];
const NO_VALUES: Values = { dtype: "float64", data: new Float64Array(0), integers: [] };

export interface Reading {
  readonly options: ReadOptions;
  bytesOf(dataset: Dataset): ByteReader;
}

interface Form {
  /** Of the pointers, the indices and the values. */
  readonly keys: readonly string[];
  /** The length of each compressed line. Default: their number. */
  readonly length?: number;
  readonly isByRows?: boolean;
}

/** A matrix of zeros may have neither indices nor data. */
export function sparseVariable(group: Group, name: string, form: Form, reading: Reading): Variable {
  const { options } = reading;
  const { isByRows } = form;
  const [starts, indices, data] = form.keys.map((key) => datasetIn(group, key));
  const valuesOf = (dataset: Dataset | undefined, isExact = false): Values => {
    const header = dataset && headerOf(dataset);
    if (!dataset || !header) return NO_VALUES;
    const input = reading.bytesOf(dataset);
    const bytes = readNpyBytes(input, header, options).next().value as Uint8Array;
    return decodeElements(bytes, elementTypeOf(input, header), false, isExact);
  };
  const lines = productOf(starts?.shape ?? [0]) - 1;
  const length = form.length ?? lines;
  const shape = isByRows ? ([lines, length] as const) : ([length, lines] as const);
  const matrices = (): Content[] => {
    checkSparse(options, shape, productOf(data?.shape ?? [0]));
    const lists = { starts: valuesOf(starts).data, indices: valuesOf(indices).data };
    const values = valuesOf(data, Boolean(options.exact));
    return [{ ...fromCompressed({ shape, isByRows, ...lists, values }, options), name }];
  };
  return { name, shape, matrices };
}

/** The three arrays of SciPy's CSR or CSC, which look alike, and are each other's transposes. */
export function scipyVariable(group: Group, name: string, reading: Reading): Variable {
  const format = String(noteIn(group, FORMAT_KEYS) ?? "")
    .slice(0, 3)
    .toLowerCase();
  const isByRows = format !== "csc";
  const shape = noteIn(group, SHAPE_KEYS) as ArrayLike<number | bigint> | undefined;
  const length = shape?.length === 2 ? Number(shape[isByRows ? 1 : 0]) : undefined;
  const variable = sparseVariable(group, name, { keys: SCIPY_KEYS, length, isByRows }, reading);
  const matrices: Variable["matrices"] = () => {
    if (format === "bsr") throw malformed('the sparse format "bsr" is not read; save A.tocsr()');
    if (format !== "csr" && format !== "csc" && !reading.options.transpose) {
      const doubt = `${JSON.stringify(name)} names no format, and is read as CSR; if it is CSC, pass --transpose`;
      reading.options.onWarning?.(doubt, name);
    }
    return variable.matrices();
  };
  return { ...variable, matrices };
}

/** The first of these attributes or small datasets. */
function noteIn(group: Group, keys: readonly string[]): unknown {
  for (const key of keys) {
    const note = group.attrs[key] ?? datasetIn(group, key);
    if (note && productOf(note.shape ?? []) <= 2) return note.value;
  }
  return undefined;
}

export function datasetIn(group: Group, key: string): Dataset | undefined {
  const entity = group.get(key);
  return isDataset(entity) ? entity : undefined;
}
