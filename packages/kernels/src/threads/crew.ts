// Threads that wait for each other are slower than fewer would be, once they lack a core each. So a run of
// stalls shrinks the crew, which then tries to grow again: soon at first, and seldom if the stalls come back.
// All times are in milliseconds.
import { SPIN } from "./protocol";

/** Stalls with more shared work than this between them are passing chores of the system's. */
const CALM = 60;
/** A trial takes so many stalls, and some of the ticks by which processor time is counted; or twice the stalls. */
const [TRIAL_STALLS, TRIAL_TIME] = [3, 20];
/** V8 compiles on threads of its own, and so stalls ours while the process has all its cores. That soon ends. */
const OWN_STALLS = 60;
const [SHORTEST_REST, LONGEST_REST] = [16, 1024];

/** How many cores the process gets while its threads are all awake. */
interface Trial {
  stalls: number;
  time: number;
  processorTime: number;
  /** The two clocks, unless the workers may have slept since. */
  last?: readonly [number, number];
}

/** How many of the threads take part in jobs. */
export class Crew {
  size: number;
  private rest = SHORTEST_REST;
  private restsUntil = 0;
  private lastEnd = 0;
  private calmFor = 0;
  private stallsInRun = 0;
  private trial?: Trial;

  /** `processorTime` is that of the whole process so far. */
  constructor(
    private readonly threads: number,
    private readonly processorTime: () => number,
  ) {
    this.size = threads;
  }

  /** Whether there is nothing to recover from. */
  get isAtEase(): boolean {
    return this.size === this.threads && this.rest === SHORTEST_REST;
  }

  /** Hears of each shared job. */
  review(start: number, end: number, hasStalled: boolean): void {
    const isAfterPause = start - this.lastEnd > SPIN;
    this.calmFor = hasStalled ? 0 : this.calmFor + end - (isAfterPause ? start : this.lastEnd);
    this.lastEnd = end;
    if (this.calmFor > CALM) {
      this.stallsInRun = 0;
      this.trial = undefined;
    } else if (hasStalled) {
      this.stallsInRun++;
      this.trial ??= { stalls: 0, time: 0, processorTime: 0 };
      this.trial.stalls++;
    }
    if (this.trial === undefined) return;
    if (isAfterPause) this.trial.last = undefined;
    this.measure(this.trial, end);
    if (hasStalled) this.judge(this.trial, end);
  }

  private measure(trial: Trial, now: number): void {
    if (trial.last && now - trial.last[0] < 1) return;
    const used = this.processorTime();
    if (trial.last) {
      trial.time += now - trial.last[0];
      trial.processorTime += used - trial.last[1];
    }
    trial.last = [now, used];
  }

  private judge({ stalls, time, processorTime }: Trial, now: number): void {
    if (stalls < (time < TRIAL_TIME ? 2 : 1) * TRIAL_STALLS) return;
    this.trial = undefined;
    const hasItsCores = processorTime > (this.size - 0.25) * time;
    if (hasItsCores && this.stallsInRun < OWN_STALLS) return;
    this.size = Math.max(1, Math.floor(0.75 * this.size));
    this.rest = Math.min(LONGEST_REST, 4 * this.rest);
    this.restsUntil = now + this.rest;
  }

  /** Each rest that has passed doubles the crew, and halves the next rest. */
  recover(now: number): void {
    while (this.restsUntil <= now && !this.isAtEase) {
      this.size = Math.min(this.threads, 2 * this.size);
      this.rest = Math.max(SHORTEST_REST, this.rest / 2);
      this.restsUntil += Math.max(this.rest, CALM);
    }
  }
}
