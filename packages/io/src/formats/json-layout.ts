import { LtltError } from "@ltlt/matrix";
import { show } from "@ltlt/matrix/internal";
import type { Content } from "../content";
import type { ValueList } from "../values";

type Order = "row-major" | "column-major";

const ORDERS = new Map<string, Order>([
  ["row-major", "row-major"],
  ["c", "row-major"],
  ["column-major", "column-major"],
  ["f", "column-major"],
]);

/** Elements, as stdlib counts strides, or the bytes of any of NumPy's types. */
const UNITS = [1, 2, 4, 8, 16];

/** How a flat list fills its matrix, by the keys of NumPy and stdlib. They must all agree. */
export function flatArrangement(
  { shape }: Content,
  scalars: ReadonlyMap<string, string>,
  strides: ValueList | undefined,
): Order {
  if (Number(scalars.get("offset") ?? 0) !== 0)
    throw refusal("an offset is not read; list the rows");
  const declared = [
    namedOrder(scalars.get("order")),
    /^true$/i.test(scalars.get("fortran_order") ?? "") ? "column-major" : undefined,
    strides && orderOfStrides(shape, [...strides.finish().data]),
  ].filter((order) => order !== undefined);
  if (new Set(declared).size > 1) throw refusal("the keys for the order and the strides disagree");
  return (declared[0] as Order | undefined) ?? "row-major";
}

function namedOrder(name: string | undefined): Order | undefined {
  // A number under this key is the matrix's order.
  if (name === undefined || /^(?:\d+|null|None)$/.test(name)) return undefined;
  const order = ORDERS.get(name.toLowerCase());
  if (order !== undefined) return order;
  throw refusal(`expected order to be "C", "F", "row-major" or "column-major", got ${show(name)}`);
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
  throw refusal(`the stride ${show(strides)} is neither by rows nor by columns; list the rows`);
}

function refusal(problem: string): LtltError {
  return new LtltError("BAD_FILE", problem);
}
