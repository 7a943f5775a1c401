// Every figure of the performance page is made here, from the bench app's report.
import { describeCase, groupBy, type Report, type Result } from "../../../../bench/src/report";

/** A loss is marked in words as well as in colour. */
export type Cell = string | { readonly text: string; readonly loss: string };

export interface Table {
  readonly head: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** Stands in for a table with no rows. */
  readonly ifEmpty?: string;
}

const NUMBER = new Intl.NumberFormat("en", {
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});

function figure(value: number | null): string {
  return value === null ? "" : NUMBER.format(value);
}

function median({ median, unit }: Result): string {
  if (unit === "bytes") return `${figure(median / 2 ** 20)}\u00a0MiB`;
  const [scale, symbol] = median >= 1 ? [1, "s"] : median >= 1e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${figure(median * scale)}\u00a0${symbol}`;
}

function marked(text: string, isLoss: boolean, loss: string): Cell {
  return isLoss ? { text, loss } : text;
}

function casesOf(results: readonly Result[]): Result[][] {
  return [...groupBy(results, (row) => row.suite + describeCase(row)).values()];
}

export function provenance({ command, date, machine, versions, notes, failures }: Report): Table {
  const { cpu, cores, memoryGiB, platform } = machine;
  const software = [
    `ltlt ${versions.ltlt}${versions.commit ? ` (${versions.commit})` : ""}`,
    `Node ${versions.node}`,
    versions.openblas && `OpenBLAS ${versions.openblas} (${versions.openblasCore})`,
  ];
  const rows: Cell[][] = [
    ["Hardware", `${cpu}, ${cores} cores, ${memoryGiB} GiB, ${platform}`],
    ["Software", software.filter(Boolean).join(", ")],
    ["Date", date],
    ["Command", command],
    ...notes.map((note) => ["Note", note]),
    ...failures.map((text) => ["Failure", { text, loss: "failed" }]),
  ];
  return { head: [], rows };
}

/** One of ltlt's calls beside each peer that does its job, or as many flops. */
export function comparison({ results }: Report, name: string, pfapackName: string): Table {
  const rows = casesOf(results.filter(({ suite }) => suite === "pfaffian"))
    .flatMap((group) => group.filter((row) => row.name === name).map((ours) => ({ ours, group })))
    .sort((a, b) => variant(a.ours).localeCompare(variant(b.ours)) || a.ours.n - b.ours.n)
    .map(({ ours, group }) => {
      const against = (routine: string): Cell => {
        const peer = group.find((row) => row.library !== "ltlt" && row.name.endsWith(routine));
        if (peer === undefined) return "not timed";
        return marked(figure(ours.median / peer.median), ours.median > peer.median, "slower");
      };
      return [describeCase(ours), median(ours), against(pfapackName), against("potrf")];
    });
  return { head: ["Case", "Time", `÷\u00a0${pfapackName}`, "÷\u00a0potrf"], rows };
}

/** Sorts the plain case first: native, float64, one thread. */
function variant({ backend, threads, dtype }: Result): string {
  return `${backend} ${threads} ${dtype === "float64" ? "" : dtype}`;
}

export function targets(report: Report, areMet: boolean): Table {
  const rows = report.targets
    .filter(({ status }) => (status === "met") === areMet)
    .map(({ target, bound, limit, value, status }) => [
      target,
      `${bound} ${limit}`,
      marked(figure(value), !areMet, status),
    ]);
  const ifEmpty = report.targets.length === 0 ? "This run judged no targets." : "None in this run.";
  return { head: ["Target", "Limit", "Measured"], rows, ifEmpty };
}

export function claims(report: Report): Table {
  const rows = report.claims.map((row) => [
    row.claim,
    `${row.slower} ÷ ${row.faster}`,
    describeCase(row),
    marked(figure(row.speedup), row.speedup <= 1, "no gain"),
  ]);
  return { head: ["Claim", "Times", "Case", "Speed-up"], rows };
}

/** Every result, by suite. */
export function suites({ results }: Report): [name: string, table: Table][] {
  return [...groupBy(results, ({ suite }) => suite)].map(([name, members]) => {
    const rows = casesOf(members).flatMap((group) =>
      group.map((row, k) => [k === 0 ? describeCase(row) : "", ...measurement(row, group)]),
    );
    return [name, { head: ["Case", "Name", "Median", "Spread", "GFLOP/s", "Ratio"], rows }];
  });
}

/** The ratios of some suites: a row for each name, and a column for each case. */
export function ratios({ results }: Report, ...names: string[]): Table {
  const compared = results.filter(
    (row) => names.includes(row.suite) && row.ratio !== null && row.baseline !== row.name,
  );
  const caseOf = ({ suite, size, backend, threads }: Result): string =>
    [
      names.length > 1 && suite,
      size,
      backend === "wasm" && "WebAssembly",
      threads > 1 && `${threads} threads`,
    ]
      .filter(Boolean)
      .join(", ");
  const cases = [...groupBy(compared, caseOf).keys()];
  const rows = [...groupBy(compared, ({ name }) => name)].map(([name, members]) => [
    name,
    ...cases.map((which) => figure(members.find((row) => caseOf(row) === which)?.ratio ?? null)),
  ]);
  return { head: ["", ...cases], rows };
}

export function models({ results }: Report): Table {
  const rows = results.flatMap((row) =>
    (row.backend === "native" ? (row.models ?? []) : []).map((model) => [
      `${row.name}, ${row.size}`,
      String(model.cores),
      ...[model.serialShare, model.longestChain, model.speedup].map(figure),
    ]),
  );
  return { head: ["Call", "Cores", "Serial share", "Longest chain", "Modelled speed-up"], rows };
}

function measurement(row: Result, group: readonly Result[]): Cell[] {
  const { name, n, size, low, high, baseline, ratio } = row;
  const peer = group.find((other) => other.name === baseline)?.library;
  const isAgainstPeer =
    row.library === "ltlt" && peer !== undefined && peer !== "ltlt" && peer !== "Node";
  const hasRatio = ratio !== null && baseline !== name;
  return [
    n === size ? name : `${name} (${n})`,
    median(row),
    row.samples > 1 ? `±${((50 * (high - low)) / row.median).toFixed(1)}%` : "",
    figure(row.gflops),
    hasRatio ? marked(`${figure(ratio)} × ${baseline}`, isAgainstPeer && ratio > 1, "slower") : "",
  ];
}
