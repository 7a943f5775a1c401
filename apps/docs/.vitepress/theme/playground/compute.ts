import { ltlt } from "@ltlt/factor";
import { type Matrix, readMatrices, type StoredMatrix, writeMatrix } from "@ltlt/io";
import {
  backend,
  type LogPfaffian,
  logPfaffian,
  pfaffian,
  type Scalar,
  type Triangle,
} from "@ltlt/pfaffian";
import { formatScalar } from "../format";

export interface Question {
  readonly source: string | Blob;
  readonly triangle?: Triangle;
}

export interface Factor {
  readonly name: string;
  /** The leading block, rounded. */
  readonly rows: string[][];
  readonly isWhole: boolean;
  /** The whole matrix, unrounded. */
  readonly file: File;
}

/** What the page shows. */
export interface Answer {
  readonly notes: readonly string[];
  readonly facts: readonly (readonly [name: string, value: string])[];
  readonly factors: readonly Factor[];
}

/** A tab has less memory than the back end could use. */
const MAX_ORDER = 4096;
const SHOWN = 12;
/** Text is slow to write. */
const LARGEST_CSV_ORDER = 512;

export async function compute({ source, triangle }: Question): Promise<Answer> {
  let first: StoredMatrix | undefined;
  let count = 0;
  for await (const stored of readMatrices(source, { maxOrder: MAX_ORDER })) {
    first ??= stored;
    count++;
  }
  if (first === undefined) throw new Error("the file holds no matrix");

  const A = first.toMatrix();
  const log = logPfaffian(A, { triangle, estimate: true });
  const f = ltlt(A, { triangle });
  const rcond = f.rcond();
  const isSingle = A.data instanceof Float32Array;
  const trusted = Math.max(1, Math.floor(-Math.log10(2 * log.relativeError)));
  const digits = Math.min(isSingle ? 6 : 12, trusted);
  const isDoubtful = log.relativeError >= 1;
  const { name, instructionSet } = backend();
  const notes = [
    count > 1 && `This is the first of ${count} matrices. The ltlt command does them all.`,
    isDoubtful &&
      "The sign is unknown: round-off leaves no digit. The accuracy option would find it.",
  ];
  return {
    notes: notes.filter((note) => note !== false),
    facts: [
      ["Pfaffian", formatPfaffian(pfaffian(A, { triangle }), log, digits)],
      ["Sign", formatScalar(log.sign, digits)],
      [
        "ln |Pf|",
        formatScalar(
          log.logAbs,
          Math.min(12, digits + String(Math.trunc(Math.abs(log.logAbs))).length),
        ),
      ],
      [
        "Relative error",
        isDoubtful ? "1 or more" : `at most ${formatScalar(1.05 * log.relativeError, 2)}`,
      ],
      ["Reciprocal condition", formatScalar(rcond, 2)],
      ["Permutation", f.permutation.slice(0, SHOWN).join(" ") + (A.rows > SHOWN ? " …" : "")],
      ["Matrix", `${A.rows}×${A.rows}, ${A.dtype}`],
      ["Back end", `${name}, ${instructionSet}`],
    ],
    factors: [describe("L", f.L), describe("T", f.T)],
  };
}

/** Near the ends of a double's range and past them, the digits come from the logarithm. */
function formatPfaffian(value: Scalar, { sign, logAbs }: LogPfaffian, digits: number): string {
  if (logAbs === -Infinity || Math.abs(logAbs) < 700) return formatScalar(value, digits);
  const exponent = Math.floor(logAbs / Math.LN10 + 1e-10);
  const size = Math.exp(logAbs - exponent * Math.LN10);
  const mantissa =
    typeof sign === "number"
      ? formatScalar(sign * size, Math.min(digits, 9))
      : `(${formatScalar({ re: sign.re * size, im: sign.im * size }, Math.min(digits, 9))})`;
  return `${mantissa}e${exponent > 0 ? "+" : ""}${exponent}`;
}

function describe(name: string, matrix: Matrix): Factor {
  const shown = [0, Math.min(SHOWN, matrix.rows)] as const;
  const block = matrix.view(shown, shown).toRows();
  const format = matrix.rows > LARGEST_CSV_ORDER ? "npy" : "csv";
  return {
    name,
    rows: block.map((row) => row.map((entry) => formatScalar(entry, 4))),
    isWhole: matrix.rows <= SHOWN,
    file: new File([...writeMatrix(matrix, format)], `${name}.${format}`),
  };
}
