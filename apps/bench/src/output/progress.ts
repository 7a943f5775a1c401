import { SingleBar } from "cli-progress";

interface Progress {
  begin(index: number, label: string): void;
  /** Counts jobs, and fractions of one. */
  reach(done: number): void;
  end(): void;
}

/** A bar on a terminal, and elsewhere a line for each job. Both go to stderr. */
export function createProgress(total: number): Progress {
  const bar = new SingleBar({
    format: "{bar} {percentage}% {duration_formatted} {label}",
    barsize: 20,
    clearOnComplete: true,
    // Timing never yields to the event loop, so a handler for Ctrl-C would never run; and without
    // a handler nothing may change the terminal's modes.
    gracefulExit: false,
    linewrap: true,
  });
  bar.start(total, 0, { label: "" });
  return {
    begin(index, label) {
      if (process.stderr.isTTY) bar.update(index, { label });
      else console.error(`[${index + 1}/${total}] ${label}`);
    },
    reach: (done) => bar.update(done),
    end: () => bar.stop(),
  };
}
