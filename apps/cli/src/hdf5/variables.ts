// The numeric arrays of an HDF5 file, under the conventions of the programs that write them.
import {
  type Content,
  type Failure,
  failureOf,
  malformed,
  type NpyHeader,
  noteSkipped,
  parseNpyArray,
  transposed,
  type Variable,
  WAIT,
} from "@ltlt/io/internal";
import type { Dataset, Entity, Group, Metadata } from "h5wasm";
import { headerOf, isDataset, isGroup, REFERENCE } from "./datasets";
import type { References } from "./references";
import { datasetIn, type Reading, SCIPY_KEYS, scipyVariable, sparseVariable } from "./sparse";

const DEEPEST = 64;
/** For what may be a matrix, though its extents are out of sight. */
const ANY_MATRIX = [2, 2];

/** What stays the same throughout a file. */
export interface Source extends Reading {
  /** The only name that is wanted. */
  readonly member: string | undefined;
  readonly references: References;
}

/** Where an entity stands. */
export interface Place {
  readonly name: string;
  readonly depth: number;
  /** MATLAB, Octave and Julia write by columns, and list the axes backwards. */
  readonly isReversed: boolean;
}

type Variables = Generator<Variable | Failure>;

/** A name as a path from the root, without its first slash. */
export const asPath = (name: string): string => name.replace(/^\//, "").replaceAll(".", "/");

const leadsToMember = (name: string, { member }: Source): boolean =>
  member === undefined || asPath(member).startsWith(asPath(name));

export function* variablesIn(entity: Entity | null, place: Place, source: Source): Variables {
  const { name } = place;
  if (entity === null || !leadsToMember(name, source)) return;
  if ("obj_path" in entity) noteSkipped(name, ANY_MATRIX, "a link to another file", source.options);
  if (!isGroup(entity) && !isDataset(entity)) return;
  if (place.depth > DEEPEST) throw malformed(`groups are nested over ${DEEPEST} deep`);
  const { attrs } = entity;
  const kind = String(attrs.MATLAB_class?.value ?? "");
  if (attrs.MATLAB_empty || attrs.MATLAB_object_decode) return;
  const isReversed = place.isReversed || kind !== "" || "OCTAVE_NEW_FORMAT" in attrs;
  const inner = { name, depth: place.depth + 1, isReversed };

  if (kind === "char" || kind === "logical")
    noteSkipped(
      name,
      extentsOf(entity),
      kind === "char" ? "text" : "logical values",
      source.options,
    );
  else if (isDataset(entity)) {
    const isList = entity.metadata.type === REFERENCE && entity.metadata.ref_type === "object";
    yield* (isList ? listedVariables : denseVariable)(entity, inner, source);
  } else if (attrs.MATLAB_sparse) {
    const length = Number(attrs.MATLAB_sparse.value);
    yield sparseVariable(entity, name, { keys: ["jc", "ir", "data"], length }, source);
  } else if ("OCTAVE_NEW_FORMAT" in attrs) yield* octaveVariables(entity, inner, source);
  else yield* groupVariables(entity, inner, kind === "struct" ? "." : "/", source);
}

function extentsOf(entity: Entity | null): readonly number[] {
  return isDataset(entity) ? (entity.shape ?? []) : ANY_MATRIX;
}

function* groupVariables(group: Group, place: Place, separator: string, source: Source): Variables {
  // MATLAB keeps the contents of cells and objects in "#refs#" and "#subsystem#".
  let keys = group.keys().filter((key) => !/^#\w+#$/.test(key));
  const holds = (wanted: readonly string[]): boolean =>
    wanted.every((key) => keys.includes(key) && datasetIn(group, key));
  if (holds(SCIPY_KEYS)) {
    yield scipyVariable(group, place.name || "/", source);
    keys = keys.filter((key) => !SCIPY_KEYS.includes(key));
  } else if (holds(["row", "col", "data"]))
    noteSkipped(place.name || "/", ANY_MATRIX, "coordinates; save A.tocsr()", source.options);
  for (const key of keys) {
    const name = place.name === "" ? key : place.name + separator + key;
    yield* variablesIn(group.get(key), { ...place, name }, source);
  }
}

/** Outside the files of MATLAB and Julia, the targets are read under their own paths. */
function* listedVariables(list: Dataset, place: Place, source: Source): Variables {
  const { references, options } = source;
  let addresses: BigUint64Array;
  try {
    addresses = references.addressesIn(list, source.bytesOf(list));
  } catch (error) {
    yield failureOf(place.name, error);
    return;
  }
  let isIncomplete = false;
  for (const [k, address] of addresses.entries()) {
    const name = `${place.name}{${k + 1}}`;
    const isWanted = leadsToMember(name, source) || source.member === place.name;
    if (references.barren.has(address) || !isWanted) continue;
    const target = references.follow(address);
    isIncomplete ||= target === null;
    const variables = place.isReversed ? [...variablesIn(target, { ...place, name }, source)] : [];
    if (target && variables.length === 0 && !source.member) references.barren.add(address);
    yield* variables;
  }
  if (isIncomplete)
    noteSkipped(place.name, ANY_MATRIX, "values with no name; save each matrix under one", options);
}

/** Octave wraps each variable in a group, with its "type" and its "value". */
function* octaveVariables(group: Group, place: Place, source: Source): Variables {
  const [type, value] = [String(datasetIn(group, "type")?.value), group.get("value")];
  // Diagonal and permutation matrices, and the sizes of empty ones, are not stored as their entries.
  if (/bool|string|diagonal|permutation/.test(type))
    noteSkipped(place.name, extentsOf(value), `a ${type}`, source.options);
  else if (type.startsWith("sparse") && isGroup(value)) {
    const length = Number(datasetIn(value, "nr")?.value);
    yield sparseVariable(value, place.name, { keys: ["cidx", "ridx", "data"], length }, source);
  } else if (
    isGroup(value) ||
    (type.endsWith("matrix") && isDataset(value) && !value.attrs.OCTAVE_EMPTY_MATRIX)
  )
    yield* variablesIn(value, place, source);
}

function* denseVariable(dataset: Dataset, { name, isReversed }: Place, source: Source): Variables {
  const header = headerOf(dataset);
  if (header === undefined) {
    noteSkipped(name, extentsWithin(dataset.metadata), "no plain numbers", source.options);
    return;
  }
  const [rows = 1, columns = 1] = header.shape.slice(-2);
  function* matrices(): Generator<Content | Failure> {
    for (const step of parseNpyArray(
      source.bytesOf(dataset),
      header as NpyHeader,
      source.options,
      name,
    )) {
      if (step === WAIT) continue;
      yield isReversed && !("error" in step) ? { ...transposed(step), advice: undefined } : step;
    }
  }
  yield { name, shape: [rows, columns], matrices };
}

/** With the axes inside each element. A reference there, as in Julia's structures, may lead to a matrix. */
function extentsWithin({ type, shape, array_type, compound_type }: Metadata): number[] {
  const inner = array_type ? [array_type] : (compound_type?.members ?? []);
  const [longest = []] = inner.map(extentsWithin).sort((a, b) => b.length - a.length);
  return [...(shape ?? []), ...(type === REFERENCE ? ANY_MATRIX : longest)];
}
