import cliProgress from "cli-progress";
import { Clock } from "./clock";

const { Format, SingleBar } = cliProgress;

/** Work that ends sooner than this shows nothing. */
const QUIET_MS = 500;
/** After a printed line, the bar stays away for this long, so that fast output does not flicker. */
const PAUSE_MS = 100;

/** One line on a terminal's standard error. Elsewhere it writes nothing. */
class Progress {
  private showsFrom = QUIET_MS;
  private clock: Clock | undefined;
  private readonly bar = new SingleBar({
    clearOnComplete: true,
    // Leaves the terminal's modes alone, so that an interrupt has nothing to restore.
    linewrap: true,
    barsize: 20,
    format: (options, { progress }, { label, isMeasured }) => {
      const bar = `[${Format.BarFormat(progress, options)}] ${Math.floor(100 * progress)}% `;
      return `${isMeasured ? bar : ""}${label}`.slice(0, (process.stderr.columns || 80) - 1);
    },
  });

  /** `fraction` runs from 0 to 1, and is left out where the total is unknown. */
  update(label: string, fraction?: number): void {
    if (!process.stderr.isTTY || performance.now() < this.showsFrom) return;
    this.clock?.stop();
    const payload = { label, isMeasured: fraction !== undefined };
    if (this.bar.isActive) this.bar.update(fraction ?? 0, payload);
    else this.bar.start(1, fraction ?? 0, payload);
  }

  /** Draws at once, before a long call that blocks the event loop, and then adds the elapsed time. */
  announce(label: string): void {
    this.hide();
    this.showsFrom = 0;
    this.update(label);
    if (!process.stderr.isTTY) return;
    this.clock ??= new Clock();
    this.clock.start(label, (process.stderr.columns || 80) - 1);
  }

  hide(): void {
    this.clock?.stop();
    if (!this.bar.isActive) return;
    this.bar.stop();
    this.showsFrom = performance.now() + PAUSE_MS;
  }
}

export const progress = new Progress();
