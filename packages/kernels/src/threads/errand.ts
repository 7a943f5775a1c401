// Tasks that decide as they go, and so cannot be recorded. A worker loads its own copy of the package
// that has their code, and runs them with an engine of its own.
import { selectEngine } from "../engine/current";
import type { InstructionSet } from "../engine/engine";
import { setThreadCount } from "./count";
import { borrowed, buffersIn } from "./loans";

/** Input and output are trees of plain objects, lists, numbers and typed arrays. */
export interface Routine<Input, Output> {
  /** What its package's import `#ltlt-routines` calls it. That module also exports `serveErrand`. */
  readonly name: string;
  /** Any file of that package. */
  readonly home: () => string;
  /** What the calls lose, in flops' worth of time, while workers load the code and V8 compiles it for each. */
  readonly warmUp: number;
  /** It changes nothing, so any thread may run it, and again. The output's buffers must be its own. */
  readonly run: (input: Input, index: number) => Output;
}

/** Slots of `Errand.progress`. */
const NEXT = 0;
export const ANSWERED = 1;

export function claim(progress: Int32Array): number {
  return Atomics.add(progress, NEXT, 1);
}

/** What each worker is sent. */
export interface Errand {
  readonly path: string;
  readonly name: string;
  readonly instructionSet: InstructionSet;
  /** With loans in place of its arrays. */
  readonly input: unknown;
  readonly count: number;
  readonly progress: Int32Array;
}

/** A task that threw has no output. The caller runs it again, and so meets the error itself. */
export interface Answer<Output> {
  readonly index: number;
  readonly output?: Output;
}

let served: InstructionSet | undefined;

/** A worker's share of an errand. It claims nothing until its engine has loaded. */
export function serveErrand(
  routine: Routine<unknown, unknown>,
  { instructionSet, input, count, progress }: Errand,
  port: { postMessage(answer: Answer<unknown>, moved?: ArrayBuffer[]): void },
): void {
  setThreadCount(1);
  // V8 discards its compiled loops when a buffer first moves, so let that be before there are any.
  const buffer = new ArrayBuffer(0);
  if (served === undefined) structuredClone(buffer, { transfer: [buffer] });
  if (served !== instructionSet) selectEngine(undefined, instructionSet);
  served = instructionSet;
  // The loans hold only while a claimed task is unanswered.
  let own: unknown;
  for (let index = claim(progress); index < count; index = claim(progress)) {
    try {
      own ??= borrowed(input);
      const output = routine.run(own, index);
      port.postMessage({ index, output }, buffersIn(output));
    } catch {
      port.postMessage({ index });
    }
    Atomics.add(progress, ANSWERED, 1);
    Atomics.notify(progress, ANSWERED);
  }
}
