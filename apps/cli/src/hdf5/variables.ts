// The numeric arrays of an HDF5 file, under the conventions of the programs that write them.
import type { ReadOptions } from "@ltlt/io";
import {
  type ByteReader,
  type Content,
  decodeElements,
  elementTypeOf,
  fromCompressed,
  located,
  malformed,
  type NpyHeader,
  parseNpyArray,
  readNpyBytes,
  transposed,
  type Values,
  type Variable,
  WAIT,
} from "@ltlt/io/internal";
import type { Dataset, Entity, Group, Reference } from "h5wasm";
import { headerOf } from "./datasets";

const DEEPEST = 64;
const REFERENCE = 7;
const NO_VALUES: Values = { dtype: "float64", data: new Float64Array(0), integers: [] };

/** What stays the same throughout a file. */
export interface Source {
  readonly options: ReadOptions;
  /** The only name that is wanted. */
  readonly member: string | undefined;
  bytesOf(dataset: Dataset): ByteReader;
}

/** Where an entity stands. */
export interface Place {
  readonly name: string;
  readonly depth: number;
  /** MATLAB, Octave and Julia write by columns, and list the axes backwards. */
  readonly isReversed: boolean;
}

const isGroup = (entity: Entity | null): entity is Group => entity !== null && "keys" in entity;
const isDataset = (entity: Entity | null): entity is Dataset =>
  entity !== null && "filters" in entity;

export function* variablesIn(
  entity: Entity | null,
  place: Place,
  source: Source,
): Generator<Variable> {
  if (!isGroup(entity) && !isDataset(entity)) return;
  if (source.member?.startsWith(place.name) === false) return;
  if (place.depth > DEEPEST) throw malformed(`groups are nested over ${DEEPEST} deep`);
  const { attrs } = entity;
  const kind = String(attrs.MATLAB_class?.value ?? "");
  if (attrs.MATLAB_empty || attrs.MATLAB_object_decode || kind === "char" || kind === "logical")
    return;
  const isReversed = place.isReversed || kind !== "" || "OCTAVE_NEW_FORMAT" in attrs;
  const below = (name: string): Place => ({ name, depth: place.depth + 1, isReversed });

  if (isDataset(entity)) {
    if (entity.metadata.type !== REFERENCE) yield* denseVariable(entity, below(place.name), source);
    else if (isReversed) {
      for (const [k, reference] of ([entity.value].flat() as Reference[]).entries())
        yield* variablesIn(
          entity.dereference(reference) as unknown as Entity,
          below(`${place.name}{${k + 1}}`),
          source,
        );
    }
  } else if (attrs.MATLAB_sparse) {
    const rows = Number(attrs.MATLAB_sparse.value);
    yield sparseVariable(entity, place.name, rows, ["jc", "ir"], source);
  } else if ("OCTAVE_NEW_FORMAT" in attrs)
    yield* octaveVariables(entity, below(place.name), source);
  else {
    // MATLAB keeps the contents of cells and objects in "#refs#" and "#subsystem#".
    for (const key of entity.keys().filter((name) => !/^#\w+#$/.test(name))) {
      const name = place.name === "" ? key : `${place.name}${kind === "struct" ? "." : "/"}${key}`;
      yield* variablesIn(entity.get(key), below(name), source);
    }
  }
}

/** Octave wraps each variable in a group, with its "type" and its "value". */
function* octaveVariables(group: Group, place: Place, source: Source): Generator<Variable> {
  const [type, value] = [String(datasetIn(group, "type").value), group.get("value")];
  if (/bool|string/.test(type)) return;
  if (type.startsWith("sparse") && isGroup(value))
    yield sparseVariable(
      value,
      place.name,
      Number(datasetIn(value, "nr").value),
      ["cidx", "ridx"],
      source,
    );
  else if (isGroup(value) || type.endsWith("matrix")) {
    // Diagonal and permutation matrices, and the sizes of empty ones, are not stored as their entries.
    if (
      !/diagonal|permutation/.test(type) &&
      !(isDataset(value) && value.attrs.OCTAVE_EMPTY_MATRIX)
    )
      yield* variablesIn(value, place, source);
  }
}

function* denseVariable(
  dataset: Dataset,
  { name, isReversed }: Place,
  source: Source,
): Generator<Variable> {
  const header = headerOf(dataset);
  if (header === undefined) return;
  const [rows = 1, columns = 1] = header.shape.slice(-2);
  function* matrices(): Generator<Content> {
    try {
      for (const step of parseNpyArray(
        source.bytesOf(dataset),
        header as NpyHeader,
        source.options,
        name,
      )) {
        if (step !== WAIT) yield isReversed ? { ...transposed(step), advice: undefined } : step;
      }
    } catch (error) {
      throw located(`dataset "${name}"`, error);
    }
  }
  yield { shape: [rows, columns], matrices };
}

/** Compressed columns. A matrix of zeros may have neither indices nor data. */
function sparseVariable(
  group: Group,
  name: string,
  rows: number,
  [startsKey, indicesKey]: readonly string[],
  source: Source,
): Variable {
  const valuesOf = (key: string, isExact = false): Values => {
    const dataset = group.keys().includes(key) ? datasetIn(group, key) : undefined;
    const header = dataset && headerOf(dataset);
    if (!dataset || !header) return NO_VALUES;
    const input = source.bytesOf(dataset);
    const bytes = readNpyBytes(input, header, source.options).next().value as Uint8Array;
    return decodeElements(bytes, elementTypeOf(input, header), false, isExact);
  };
  const starts = valuesOf(startsKey).data;
  const shape = [rows, starts.length - 1] as const;
  const matrices = (): Content[] => {
    const [indices, values] = [
      valuesOf(indicesKey).data,
      valuesOf("data", Boolean(source.options.exact)),
    ];
    return [{ ...fromCompressed({ shape, starts, indices, values }, source.options), name }];
  };
  return { shape, matrices };
}

function datasetIn(group: Group, key: string): Dataset {
  const entity = group.get(key);
  if (isDataset(entity)) return entity;
  throw malformed(`the group "${group.path}" lacks its dataset "${key}"`);
}
