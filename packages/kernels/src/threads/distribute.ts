// The calling thread's side of an errand.
import { engine } from "../engine/current";
import { builtin } from "../host";
import { areThreadsAskedFor, setThreadCount, threadCount } from "./count";
import { ANSWERED, type Answer, claim, type Errand, type Routine } from "./errand";
import { forgetSharedMemory, type Lent, lent } from "./loans";
import {
  hasLostWorker,
  type Pool,
  processorTime,
  runningPool,
  sendErrand,
  startPool,
  stopPool,
} from "./pool";
import { rehearsedLeastWork, rehearsedThreads, timeTasks } from "./rehearsal";

/** A call is shared if its work is this share of the warm-up. Less gains too little to repay that. */
const LEAST_SHARE = 1 / 8;
/** Unless threads were asked for, the first errand waits until the work so far is so many times the warm-up. */
const REPAYMENT = 8;

/**
 * A worker is lost if no answer comes while the process lies idle for so long. A busy process gets longer, but
 * not for ever: the busy thread may be one of the program's own.
 */
const PATIENCE_MILLISECONDS = { idle: 10_000, busy: 3_600_000 };
const WAIT_MILLISECONDS = 100;
/** Waiting itself takes less than this share of a core. */
const IDLE_SHARE = 0.1;
/** A worker's memory is freed only when it ends. */
const IDLE_MILLISECONDS = 5000;

let workSoFar = 0;
/** The loans of the errand under way, or of one that was interrupted. */
let open: Lent | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;
let isCheckPlanned = false;
const paths = new Map<() => string, string | undefined>();

/** How many threads would share this much of a routine's work. The work counts towards starting them. */
export function threadsForRoutine(routine: Routine<never, unknown>, work: number): number {
  if (work < (rehearsedLeastWork() ?? LEAST_SHARE * routine.warmUp)) return 1;
  workSoFar += work;
  const isDue = workSoFar >= routine.warmUp * (areThreadsAskedFor() ? 1 : REPAYMENT);
  const threads = rehearsedThreads() ?? (isDue ? threadCount() : 1);
  return threads > 1 && pathOf(routine) !== undefined ? threads : 1;
}

/** Undefined in a program's bundle, which has left the package's files behind. */
function pathOf({ home }: Routine<never, unknown>): string | undefined {
  if (!paths.has(home)) {
    paths.set(home, undefined);
    try {
      paths.set(home, builtin("module")?.createRequire(home()).resolve("#ltlt-routines"));
    } catch {}
  }
  return paths.get(home);
}

/** The outputs of a routine's tasks, which are begun in order, on as many threads as `threadsForRoutine` gave. */
export function distribute<Input, Output>(
  routine: Routine<Input, Output>,
  input: Input,
  count: number,
  threads: number,
): Output[] {
  const outputs = new Array<Output>(count);
  const task = (index: number): void => {
    outputs[index] ??= routine.run(input, index);
  };
  if (threads > 1 && count > 1) {
    if (rehearsedThreads()) timeTasks(count, task);
    else share(routine, input, outputs, task);
  }
  for (let index = 0; index < count; index++) task(index);
  return outputs;
}

/** Fills in those outputs that it can. */
function share<Input, Output>(
  routine: Routine<Input, Output>,
  input: Input,
  outputs: Output[],
  task: (index: number) => void,
): void {
  dismissIfOpen();
  const pool = runningPool() ?? startPool(engine());
  open = pool && lent(input);
  if (pool === undefined || open === undefined) return;
  planChecks();
  const errand: Errand = {
    path: pathOf(routine) as string,
    name: routine.name,
    instructionSet: engine().instructionSet,
    input: open.tree,
    count: outputs.length,
    progress: new Int32Array(new SharedArrayBuffer(8)),
  };
  const { count, progress } = errand;
  let [index, others] = [claim(progress), count];
  sendErrand(pool, errand);
  try {
    for (; index < count; index = claim(progress), others--) task(index);
    if (!awaitAnswers(pool, progress, others)) return void setThreadCount(1);
    collect(pool, outputs);
    open.reclaim();
    open = undefined;
  } finally {
    dismissIfOpen();
  }
}

/** Waits are counted, not timed, so a suspended process is not given up. */
function awaitAnswers(pool: Pool, progress: Int32Array, due: number): boolean {
  const { idle, busy } = PATIENCE_MILLISECONDS;
  for (let waited = 0, idled = 0; waited < busy && idled < idle && !hasLostWorker(pool); ) {
    const answered = Atomics.load(progress, ANSWERED);
    if (answered === due) return true;
    const [start, used] = [performance.now(), processorTime()];
    const isSilent = Atomics.wait(progress, ANSWERED, answered, WAIT_MILLISECONDS) === "timed-out";
    const isIdle = processorTime() - used < IDLE_SHARE * (performance.now() - start);
    waited = isSilent ? waited + WAIT_MILLISECONDS : 0;
    idled = isSilent && isIdle ? idled + WAIT_MILLISECONDS : 0;
  }
  return false;
}

function collect<Output>({ ports }: Pool, outputs: (Output | undefined)[]): void {
  const receive = builtin("worker_threads")?.receiveMessageOnPort;
  for (const port of ports) {
    for (let letter = receive?.(port); letter; letter = receive?.(port)) {
      const { index, output } = letter.message as Answer<Output>;
      outputs[index] = output;
    }
  }
}

/** An errand that did not end well takes its workers with it. They may read the loans until they have stopped. */
function dismissIfOpen(): void {
  if (open === undefined) return;
  dismiss(open.reclaim);
  open = undefined;
}

function dismiss(onStopped?: () => void): void {
  stopPool(onStopped);
  forgetSharedMemory();
}

/** No call is under way between two turns of the event loop, so an errand that is open then was interrupted. */
function planChecks(): void {
  if (isCheckPlanned) return;
  isCheckPlanned = true;
  void Promise.resolve().then(() => {
    isCheckPlanned = false;
    dismissIfOpen();
    clearTimeout(idleTimer);
    idleTimer = setTimeout(() => {
      dismiss();
      workSoFar = 0;
    }, IDLE_MILLISECONDS);
    idleTimer.unref?.();
  });
}
