// Threads that wait for each other are slower than fewer would be, once they lack a core each. So a run of
// stalls shrinks the crew, which then tries to grow again: soon at first, and seldom if the stalls come back.
// All times are in milliseconds.

/** Stalls further apart are passing chores of the system's. */
const CLOSE_TOGETHER = 60;
/** A trial lasts for so many stalls, and for some of the ticks by which processor time is counted. */
const [TRIAL_STALLS, TRIAL_TIME] = [3, 20];
/** V8 compiles on threads of its own, and so stalls ours while the process has all its cores. That soon ends. */
const OWN_STALLS = 60;
const [SHORTEST_REST, LONGEST_REST] = [16, 1024];

/** How many of the threads take part in jobs. */
export class Crew {
  size: number;
  private rest = SHORTEST_REST;
  private restsUntil = 0;
  private stallsInRun = 0;
  private runEnds = 0;
  private trial?: { readonly start: number; readonly used: number; stalls: number };

  constructor(private readonly threads: number) {
    this.size = threads;
  }

  /** Whether there is nothing to recover from. */
  get isAtEase(): boolean {
    return this.size === this.threads && this.rest === SHORTEST_REST;
  }

  /** `used` is the process's processor time so far. */
  noteStall(now: number, used: number): void {
    if (this.size === 1) return;
    if (now > this.runEnds) [this.stallsInRun, this.trial] = [0, undefined];
    this.runEnds = now + CLOSE_TOGETHER;
    this.stallsInRun++;
    this.trial ??= { start: now, used, stalls: 0 };
    const { trial } = this;
    if (++trial.stalls < TRIAL_STALLS || now - trial.start < TRIAL_TIME) return;
    this.trial = undefined;
    const cores = (used - trial.used) / (now - trial.start);
    if (cores > this.size - 0.25 && this.stallsInRun < OWN_STALLS) return;
    this.size = Math.floor(0.75 * this.size);
    this.rest = Math.min(LONGEST_REST, 4 * this.rest);
    this.restsUntil = now + this.rest;
  }

  /** Each rest that has passed doubles the crew, and halves the next rest. */
  recover(now: number): void {
    while (this.restsUntil <= now && !this.isAtEase) {
      if (this.size < this.threads) this.runEnds = this.restsUntil + CLOSE_TOGETHER;
      this.size = Math.min(this.threads, 2 * this.size);
      this.rest = Math.max(SHORTEST_REST, this.rest / 2);
      this.restsUntil += Math.max(this.rest, CLOSE_TOGETHER);
    }
  }
}
