// `{ data, shape }`, with the layout keys of NumPy, npyjs and stdlib.
import { mayMeanColumns, namedOrder, type Order, show } from "@ltlt/matrix/internal";
import type { Content } from "../content";
import { malformed } from "../errors";
import { checkDense, type ReadOptions } from "../options";
import type { ValueList } from "../values";

/** Elements, as stdlib counts strides, or the bytes of any of NumPy's types. */
const UNITS = [1, 2, 4, 8, 16];

type Scalars = ReadonlyMap<string, string>;

const KEYS = new Set(["dtype", "offset", "order"]);
const LITERALS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["none", null],
  ["", null],
]);

function literal(text: string): unknown {
  const word = text.toLowerCase();
  return LITERALS.has(word) ? LITERALS.get(word) : /^\d+$/.test(text) ? Number(text) : text;
}

export function describesLayout(key: string, text: string): boolean {
  return KEYS.has(key) || mayMeanColumns(key, literal(text));
}

/** With a complex dtype, plain numbers are interleaved. */
export function flatMatrix(
  [data, sizes, strides]: readonly [ValueList, ValueList, ValueList | undefined],
  scalars: Scalars,
  options: ReadOptions,
): Content {
  const extents = [...sizes.finish().data];
  const shape = [extents[0], extents[1]] as const;
  const isInterleaved = scalars.get("dtype")?.startsWith("complex") && data.dtype === "float64";
  const dtype = isInterleaved ? "complex128" : data.dtype;
  const isValid = extents.length === 2 && extents.every((n) => Number.isInteger(n) && n >= 0);
  if (isValid) checkDense(options, ...shape, dtype);
  if (!isValid || data.length !== shape[0] * shape[1] * (isInterleaved ? 2 : 1))
    throw malformed(`shape ${show(extents)} is not that of a matrix of ${data.length} numbers`);
  if (isInterleaved && options.exact)
    throw malformed(`expected integers for exact reading, got ${show(scalars.get("dtype"))}`);
  if (Number(scalars.get("offset") ?? 0) !== 0)
    throw malformed("an offset is not read; list the rows");

  const [named, strided] = [
    orderOfKeys(scalars, strides !== undefined),
    strides && orderOfStrides(shape, [...strides.finish().data]),
  ];
  if (named && strided && named !== strided)
    throw malformed("the keys for the order and the strides disagree");
  return {
    shape,
    arrangement: named ?? strided ?? "row-major",
    values: { ...data.finish(), dtype },
  };
}

/** Strides settle what unknown keys leave in doubt. */
function orderOfKeys(scalars: Scalars, hasStrides: boolean): Order | undefined {
  const keys = [...scalars]
    .filter(([key]) => !hasStrides || /^(?:fortran_?)?order$/i.test(key))
    .map(([key, text]) => [key, literal(text)]);
  try {
    return namedOrder(Object.fromEntries(keys));
  } catch (error) {
    throw malformed((error as Error).message);
  }
}

function orderOfStrides([rows, columns]: Content["shape"], strides: number[]): Order | undefined {
  const fits = (down: number, across: number): boolean =>
    strides.length === 2 &&
    UNITS.some(
      (unit) =>
        (rows < 2 || strides[0] === down * unit) && (columns < 2 || strides[1] === across * unit),
    );
  const [isByRows, isByColumns] = [fits(columns, 1), fits(1, rows)];
  if (isByRows && isByColumns) return undefined;
  if (isByRows || isByColumns) return isByRows ? "row-major" : "column-major";
  throw malformed(`the stride ${show(strides)} is neither by rows nor by columns; list the rows`);
}
