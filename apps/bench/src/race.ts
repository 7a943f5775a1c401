import type { Library, Measurement } from "./report";

/** One thing to time. Only `run` is on the clock. */
export interface Contender<Answer = unknown> {
  readonly name: string;
  readonly library: Library;
  readonly n: number;
  /** The name of the contender to compare with, if that one takes part. */
  readonly baseline?: string;
  readonly flops?: number;
  /** The matrices or moves in one run. Times are per item. */
  readonly items?: number;
  readonly minRunsPerSample?: number;
  /** Restores whatever a run destroys. */
  prepare?(): void;
  run(): Answer;
  /** Throws if the answer is wrong. */
  check(answer: Answer): void;
}

/** Ties the type of `check`'s argument to that of `run`'s result. */
export function contender<Answer>(definition: Contender<Answer>): Contender {
  return definition;
}

export function against(baseline: string, contenders: readonly Contender[]): Contender[] {
  return contenders.map((entry) => ({ ...entry, baseline }));
}

export interface Rules {
  readonly samples: number;
  readonly threads: number;
  readonly onRound?: (fractionDone: number) => void;
}

const SAMPLE_SECONDS = 0.03;
/** With few samples, the warm-up is only a little longer than they are. */
const WARM_UP_SECONDS = 0.25;
/** Runs longer than this get fewer samples, so that one slow peer cannot take all day. */
const SLOW_SECONDS = 2;
const SLOW_SAMPLES = 3;

/** Warms each contender up, then samples them in turn, so that a busy spell hits all alike. */
export function race(contenders: readonly Contender[], rules: Rules): Measurement[] {
  const take = (entry: Contender, seconds: number): number => {
    if (rules.threads > 1) waitForIdleThreads();
    return meanSeconds(entry, seconds);
  };
  const warmUp = Math.min(WARM_UP_SECONDS, 1.2 * SAMPLE_SECONDS * rules.samples);
  for (const entry of contenders) take(entry, warmUp);
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < rules.samples; round++) {
    rules.onRound?.((round + 1) / (rules.samples + 1));
    contenders.forEach((entry, k) => {
      if (round >= SLOW_SAMPLES && Math.min(...times[k]) > SLOW_SECONDS) return;
      times[k].push(take(entry, SAMPLE_SECONDS));
    });
  }
  const spreads = contenders.map(({ items = 1 }, k) => spread(times[k].map((t) => t / items)));
  return contenders.map(({ name, library, n, flops, baseline }, k) => {
    const base = contenders.findIndex((other) => other.name === baseline);
    const { median } = spreads[k];
    return {
      name,
      library,
      n,
      unit: "seconds",
      ...spreads[k],
      gflops: flops === undefined ? null : flops / median / 1e9,
      baseline: base < 0 ? null : contenders[base].name,
      ratio: base < 0 ? null : median / spreads[base].median,
    };
  });
}

/** One run, with no warm-up, of something that may take minutes. */
export function timeOnce(entry: Contender): Measurement {
  const { name, library, n } = entry;
  const times = spread([meanSeconds(entry, 0)]);
  return { name, library, n, unit: "seconds", ...times, gflops: null, baseline: null, ratio: null };
}

export function spread(
  values: readonly number[],
): Pick<Measurement, "median" | "low" | "high" | "samples"> {
  const sorted = values.toSorted((a, b) => a - b);
  const quantile = (p: number): number => {
    const at = p * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
    return below + (at % 1) * (above - below);
  };
  const [low, median, high] = [0.25, 0.5, 0.75].map(quantile);
  return { median, low, high, samples: sorted.length };
}

/** The mean of as many checked runs as fit into `seconds`. */
function meanSeconds(entry: Contender, seconds: number): number {
  const deadline = performance.now() + seconds * 1e3;
  let [runs, milliseconds] = [0, 0];
  do {
    entry.prepare?.();
    const start = performance.now();
    const answer = entry.run();
    const end = performance.now();
    try {
      entry.check(answer);
    } catch (error) {
      throw new Error(`${entry.name} gave a wrong answer: ${(error as Error).message}`);
    }
    milliseconds += end - start;
    runs++;
  } while (runs < (entry.minRunsPerSample ?? 1) || performance.now() < deadline);
  return milliseconds / runs / 1e3;
}

/** Both thread pools spin for a while after a call, and would take a core from the next one. */
function waitForIdleThreads(): void {
  const [napMilliseconds, maxNaps] = [20, 100];
  const cell = new Int32Array(new SharedArrayBuffer(4));
  for (let naps = 0; naps < maxNaps; naps++) {
    const before = process.cpuUsage();
    Atomics.wait(cell, 0, 0, napMilliseconds);
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1e3 < napMilliseconds / 10) return;
  }
  throw new Error("idle threads keep spinning, so times would be unfair; unset OMP_WAIT_POLICY");
}
