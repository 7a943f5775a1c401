// What the calling thread and its workers agree on. A job is a list of independent tasks, and a task a
// list of kernel calls. It has one stage or more: in each, every task runs once, on whichever thread
// claims it. So nobody waits for a worker that is absent, but only for one that holds a task.
import type { MessagePort } from "node:worker_threads";
import { FRAME } from "../../generated/constants";
import { MAX_THREADS, type Runner, type WorkerEngine } from "../engine/runner";

export const MAX_TASKS = 512;
export const MAX_CALLS = 32 * MAX_TASKS;

/** Slots that different threads write are this far apart, and so in different cache lines. */
const APART = 32;

/** Slots of `Board.control`. */
export const SLOT = {
  /** Changes whenever there is new work, of either kind. */
  BELL: 0,
  TASKS: 1,
  FIRST_STAGE: 2,
  END_STAGE: 3,
  /** The threads below this number take part in jobs. The others sleep until RECALL changes. */
  CREW: 4,
  RECALL: 5,
  /** Counts the errands that were sent. */
  ERRANDS: 6,
  FAILED: 7,
  CALLER_SLEEPS: 8,
  /** Set by a thread that has seen itself, or another, kept from its core. */
  STALLED: 9,
  /** Counts the workers that are on an errand. */
  AWAY: 10,
  /** The stage, times STAGE. A stage's tasks add STAGE to it between them, so the last one opens the next. */
  PROGRESS: APART,
  HELD: 2 * APART,
  OPEN: (2 + MAX_THREADS) * APART,
  /** Task t makes the calls from slot STARTS + t up to the next slot's. */
  STARTS: (2 + MAX_THREADS + MAX_TASKS) * APART,
} as const;

const STAGE_BITS = 10;
const STAGE = 2 ** STAGE_BITS;
const CLOSED = 0;

/** Has 1 while the thread holds a task, or is about to claim one. */
export const heldSlot = (thread: number): number => SLOT.HELD + thread * APART;
/** Has the key of the stage for which the task can be claimed. A late claim, with an old key, fails. */
const openSlot = (task: number): number => SLOT.OPEN + task * APART;
const keyOf = (stage: number): number => stage + 1;
const later = (stage: number, by: number): number => ((stage + by) << STAGE_BITS) >>> STAGE_BITS;
const stageOf = (control: Int32Array): number =>
  Atomics.load(control, SLOT.PROGRESS) >>> STAGE_BITS;

/** The shared memory through which jobs are posted. */
export interface Board {
  readonly control: Int32Array;
  readonly frames: Float64Array;
}

export interface WorkerData {
  readonly board: Board;
  readonly engine: WorkerEngine;
  /** From 1; the calling thread is 0. */
  readonly thread: number;
  /** For errands, and their answers. */
  readonly port: MessagePort;
}

/** Opens a job whose calls are on the board. No task of the one before may be held. */
export function openJob(control: Int32Array, tasks: number, stages: number): void {
  const first = later(stageOf(control), 2);
  control[SLOT.TASKS] = tasks;
  control[SLOT.FIRST_STAGE] = first;
  control[SLOT.END_STAGE] = later(first, stages);
  for (let task = 0; task < tasks; task++) control[openSlot(task)] = keyOf(first);
  Atomics.store(control, SLOT.PROGRESS, first << STAGE_BITS);
}

/** Lets no more tasks be claimed. */
export function closeJob(control: Int32Array): void {
  for (let task = 0; task < MAX_TASKS; task++) Atomics.store(control, openSlot(task), CLOSED);
}

/** Runs a task of the given stage, if it can be claimed. */
function attempt(
  board: Board,
  runner: Runner,
  thread: number,
  task: number,
  stage: number,
): boolean {
  const { control, frames } = board;
  const [slot, key, next] = [openSlot(task), keyOf(stage), later(stage, 1)];
  if (control[slot] !== key) return false;
  control[heldSlot(thread)] = 1;
  const isClaimed = Atomics.compareExchange(control, slot, key, keyOf(next)) === key;
  // The stage cannot end, nor the board change, before a claimed task is finished.
  if (isClaimed) {
    if (next === control[SLOT.END_STAGE]) control[slot] = CLOSED;
    for (let call = control[SLOT.STARTS + task]; call < control[SLOT.STARTS + task + 1]; call++) {
      for (let k = 0; k < FRAME.SIZE; k++) runner.frame[k] = frames[call * FRAME.SIZE + k];
      runner.frame[FRAME.NUMBERS] += later(stage, -control[SLOT.FIRST_STAGE]);
      if (runner.run() === FRAME.REFUSED)
        throw new Error("ltlt bug: a kernel refused its operands");
    }
    const step = task > 0 ? 1 : STAGE + 1 - control[SLOT.TASKS];
    const isLast = (Atomics.add(control, SLOT.PROGRESS, step) + step) % STAGE === 0;
    if (isLast && Atomics.load(control, SLOT.CALLER_SLEEPS)) Atomics.notify(control, SLOT.PROGRESS);
  }
  control[heldSlot(thread)] = 0;
  return isClaimed;
}

// Times of waiting, in milliseconds.
/** What the owner of a task has to claim it, if it came for the last stage. */
const GRACE = 0.02;
const GIVE_WAY = 0.03;
/** An interrupt takes less than this, and another thread's turn on the core more. */
const STALL = 0.7;
/** A thread that has slept is often woken on the waker's own core, so it spins through the gaps between one call's jobs. */
export const SPIN = 5;
/** How often a spinning thread looks between two readings of the clock. */
const LOOKS = 256;

/** Works on the job until it has ended. If a stage leaves this thread nothing to do for long, returns that. */
export function takePart(board: Board, runner: Runner, thread: number): number | undefined {
  const { control } = board;
  const endsWithin = (stage: number, milliseconds: number): boolean =>
    spinWhile(control, SLOT.PROGRESS, STAGE_BITS, stage, milliseconds, runner);
  for (let mayBeAbsent = true; ; ) {
    const stage = stageOf(control);
    if (stage === control[SLOT.END_STAGE]) return undefined;
    const tasks = control[SLOT.TASKS];
    if (thread >= tasks) return stage;
    const start = performance.now();
    // A thread prefers the same tasks in every job and stage, since it then meets the same data again,
    // and data in another core's cache is slow to fetch.
    for (let task = thread; task < tasks; task += control[SLOT.CREW])
      attempt(board, runner, thread, task, stage);
    if (!mayBeAbsent && endsWithin(stage, GRACE)) continue;
    mayBeAbsent = false;
    for (let task = 0; task < tasks; task++)
      if (attempt(board, runner, thread, task, stage)) mayBeAbsent = true;
    if (stage !== control[SLOT.FIRST_STAGE]) {
      // A task that is run again and again has peers of about its own length.
      if (endsWithin(stage, STALL + 2 * (performance.now() - start))) continue;
      Atomics.store(control, SLOT.STALLED, 1);
    }
    if (!endsWithin(stage, SPIN)) return stage;
  }
}

/** A worker spins, and then sleeps, until the bell has changed. */
export function awaitBell(control: Int32Array, bell: number, runner: Runner): void {
  if (!spinWhile(control, SLOT.BELL, 0, bell >>> 0, SPIN, runner))
    Atomics.wait(control, SLOT.BELL, bell);
}

/** The caller sleeps until the stage has ended, or the time is up. Returns whether any task was finished. */
export function sleepThrough(control: Int32Array, stage: number, milliseconds: number): boolean {
  Atomics.store(control, SLOT.CALLER_SLEEPS, 1);
  const progress = Atomics.load(control, SLOT.PROGRESS);
  const isOpen = progress >>> STAGE_BITS === stage;
  if (isOpen) Atomics.wait(control, SLOT.PROGRESS, progress, milliseconds);
  Atomics.store(control, SLOT.CALLER_SLEEPS, 0);
  return !isOpen || Atomics.load(control, SLOT.PROGRESS) !== progress;
}

/** Whether a slot, without its lowest `shift` bits, has ceased to be `value` in time. A jump of the clock is a stall. */
function spinWhile(
  control: Int32Array,
  slot: number,
  shift: number,
  value: number,
  milliseconds: number,
  { giveWay }: Runner,
): boolean {
  for (let start = -1, before = 0; ; ) {
    let looks = 0;
    while (looks < LOOKS && Atomics.load(control, slot) >>> shift === value) looks++;
    if (looks < LOOKS && start < 0) return true;
    const now = performance.now();
    if (start < 0) start = now;
    else if (now - before > STALL) Atomics.store(control, SLOT.STALLED, 1);
    if (looks < LOOKS || now - start > milliseconds) return looks < LOOKS;
    // The awaited thread may be waiting for this very core.
    if (now - start > GIVE_WAY) giveWay?.();
    before = now;
  }
}
