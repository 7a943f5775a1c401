// The keys under which other libraries tell how flat data is stored. To ignore one would transpose
// the matrix, and may flip the sign.
import { LtltError, show } from "./error";
import { badOption } from "./options";

export type Order = "row-major" | "column-major";

const ORDERS = new Map<string, Order>([
  ["row-major", "row-major"],
  ["c", "row-major"],
  ["column-major", "column-major"],
  ["f", "column-major"],
]);

// These match keys and values in lower case, and without separators.
const COLUMN_FLAG =
  /fortran|col(?:umn)?s?(?:major|wise|order|first)|bycol|^(?:is)?f(?:order|contig)|transpos/;
const ROW_FLAG = /rows?(?:major|wise|order|first)|byrow|^(?:is)?c(?:order|contig)/;
const LAYOUT_KEY = /^(?:storage|memory|mem|data|array|index|matrix)(?:order|layout)$|^layout$/;
const LOOSE_KEY = /order|major|storage|format|layout/;
const BY_ROWS = /^(?:c|r|rows?|rowmajor|rowwise|byrows?|corder|ccontiguous|)$/;
const BY_COLUMNS = /^(?:f|fortran.*|forder|fcontiguous|(?:by)?col(?:umn)?s?(?:major|wise)?)$/;

const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");

/** Whether this key, with this value, could say that the data is stored by columns. */
export function mayMeanColumns(key: string, value: unknown): boolean {
  if (value === undefined || value === null || typeof value === "function") return false;
  const [name, word] = [plain(key), typeof value === "string" ? plain(value) : undefined];
  if (COLUMN_FLAG.test(name)) return Boolean(value);
  if (ROW_FLAG.test(name)) return value !== true && value !== 1;
  if (LAYOUT_KEY.test(name)) return word === undefined || !BY_ROWS.test(word);
  if (name === "flags" && typeof value === "object")
    return Object.entries(value).some(([flag, isSet]) => mayMeanColumns(flag, isSet));
  return (
    word !== undefined && BY_COLUMNS.test(word) && (LOOSE_KEY.test(name) || /major/.test(word))
  );
}

/** What the keys of NumPy, npyjs and stdlib say. Any other that could mean columns is refused. */
export function namedOrder(input: object): Order | undefined {
  const keys = input as Record<string, unknown>;
  const { order } = keys;
  const isFortran = keys.fortran_order === true || keys.fortranOrder === true;
  // A number under this key is the matrix's order.
  const named = typeof order === "string" ? ORDERS.get(order.toLowerCase()) : undefined;
  if (typeof order === "string" && named === undefined)
    throw badOption("order", '"C", "F", "row-major" or "column-major"', order);
  if (named === "row-major" && isFortran)
    throw new LtltError("BAD_OPTION", "the keys for the order disagree");
  if (isFortran || named === "column-major") return "column-major";
  for (const key in keys) {
    if (key === "data" || key === "shape" || key === "dtype" || key === "offset") continue;
    if (named !== undefined || !mayMeanColumns(key, keys[key])) continue;
    const problem = `the key ${show(key)} is ${show(keys[key])}, which may mean storage by columns`;
    throw new LtltError("BAD_OPTION", `${problem}; set order to "F" for columns or "C" for rows`);
  }
  return named;
}
