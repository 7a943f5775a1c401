// The elimination with its branches as tasks. A front meets the same numbers in the same order as in
// `traverse`, so the result does not depend on where the tree is cut.
import {
  copyOut,
  distribute,
  type Routine,
  STRICTLY_LOWER,
  threadsForRoutine,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Dtype } from "@ltlt/matrix";
import { type Analysis, sizesOf } from "../analysis/analyse";
import { type Branch, branchesOf } from "../analysis/branches";
import type { Source } from "./assemble";
import { PanelStore } from "./memory";
import { type Parcel, packed, unpacked } from "./parcel";
import { type Arithmetic, type Limits, type Stop, Traversal, type Traversed } from "./traverse";

/** An arithmetic that another thread can make from its settings, and whose findings it can hand back. */
export interface Shareable<Settings, Summary> extends Arithmetic {
  readonly routine: BranchRoutine<Settings, Summary>;
  readonly settings: Settings;
  summary(done: number): Summary;
  absorb(summary: Summary, done: number): void;
}

export type BranchRoutine<Settings, Summary> = Routine<Input<Settings>, Output<Summary>>;

interface Input<Settings> {
  readonly analysis: Analysis;
  readonly source: Source;
  readonly settings: Settings;
  readonly limits: Limits;
  readonly branches: readonly Branch[];
}

type Output<Summary> = { readonly flops: number } & (
  | { readonly stop: Stop }
  | {
      readonly pivotOrder: Int32Array;
      readonly summary: Summary;
      readonly panels: Parcel;
      /** What is left of the fronts that wait for the trunk: their Schur complements. */
      readonly complements: Parcel;
      readonly waiting: readonly { readonly parent: number; readonly complete: number }[];
    }
);

/** As `traverse`. */
export function traverseByBranches<Settings, Summary>(
  analysis: Analysis,
  source: Source,
  arithmetic: Shareable<Settings, Summary>,
  limits: Limits,
): Traversed | Stop {
  const { routine, settings, planes } = arithmetic;
  const threads = threadsForRoutine(routine, planes ** 2 * analysis.work);
  const branches = branchesOf(analysis, threads);
  const input = { analysis, source, settings, limits, branches };
  const outputs = distribute(routine, input, branches.length, threads);
  const factorSize = branches.reduce(
    (rest, branch) => rest - sizesOf(analysis, analysis.sides, branch).factorSize,
    analysis.factorSize,
  );
  const sizes = { factorSize, stackSizes: analysis.stackSizes };
  const trunk = new Traversal(analysis, source, arithmetic, limits, sizes);

  let start = 0;
  for (const k of [...branches.keys()].sort((a, b) => branches[a].start - branches[b].start)) {
    const stop =
      trunk.eliminate({ start, end: branches[k].start }) ??
      graft(outputs[k], trunk, arithmetic, source.dtype);
    if (stop !== undefined) return stop;
    start = branches[k].end;
  }
  return trunk.eliminate({ start, end: analysis.count }) ?? trunk.result();
}

/** Leaves the trunk as though it had eliminated the branch itself. */
function graft<Summary>(
  output: Output<Summary>,
  trunk: Traversal,
  arithmetic: Pick<Shareable<never, Summary>, "absorb">,
  dtype: Dtype,
): Stop | undefined {
  if (!trunk.spend(output.flops)) return "failed";
  if ("stop" in output) return output.stop;
  arithmetic.absorb(output.summary, trunk.done);
  trunk.pivotOrder.set(output.pivotOrder, trunk.done);
  trunk.done += output.pivotOrder.length;
  unpacked(output.panels, dtype, trunk.panels);
  for (const [k, { places, P }] of unpacked(output.complements, dtype).entries()) {
    const { parent, complete } = output.waiting[k];
    trunk.waiting.push({ places, complete, F: P, eliminated: 0, parent, isApart: true });
  }
  return undefined;
}

export function eliminateBranch<Settings, Summary>(
  { analysis, source, limits, branches }: Input<Settings>,
  index: number,
  makeArithmetic: () => Shareable<Settings, Summary>,
): Output<Summary> {
  return withScratch(() => {
    const [arithmetic, branch] = [makeArithmetic(), branches[index]];
    const traversal = new Traversal(
      analysis,
      source,
      arithmetic,
      limits,
      sizesOf(analysis, analysis.sides, branch),
    );
    const stop = traversal.eliminate(branch);
    const { flops, done, waiting } = traversal;
    if (stop !== undefined) return { flops, stop };
    const { planes } = arithmetic;
    const store = new PanelStore(source.dtype, 0);
    const complements = waiting.map(({ places, eliminated, F }) => {
      const size = F.rows - eliminated;
      const rest = F.part(eliminated, planes * eliminated, size, planes * size);
      const P = store.take(size, planes * size);
      for (let p = 0; p < planes; p++)
        copyOut(rest.everyColumn(p, planes), P.everyColumn(p, planes), STRICTLY_LOWER);
      return { places: places.subarray(eliminated), P };
    });
    return {
      flops,
      pivotOrder: traversal.pivotOrder.slice(0, done),
      summary: arithmetic.summary(done),
      panels: packed(traversal.panels),
      complements: packed(complements),
      waiting: waiting.map(({ parent, complete, eliminated }) => ({
        parent,
        complete: complete - eliminated,
      })),
    };
  });
}
