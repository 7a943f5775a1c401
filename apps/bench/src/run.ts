import { createProgress } from "./output/progress";
import type { Peers } from "./peers";
import { enter, type Job } from "./plan";
import type { Report, Result } from "./report";
import { SUITES } from "./suites";

/** Runs each job. One that fails is recorded, and does not cost the others their results. */
export function runJobs(
  jobs: readonly Job[],
  peers: Peers,
  samples: number,
): Pick<Report, "results" | "failures"> {
  const [results, failures]: [Result[], string[]] = [[], []];
  const progress = createProgress(jobs.length);
  for (const [index, job] of jobs.entries()) {
    const { suite, size, dtype, backend, threads } = job;
    const label = `${suite}, n = ${size}, ${dtype}, ${backend}, threads: ${threads}`;
    progress.begin(index, label);
    try {
      const which = enter(job);
      peers.openblas?.setThreads(threads);
      const rules = { samples, threads, onRound: (done: number) => progress.reach(index + done) };
      const present = job.skipsPfapack
        ? { ...peers, pfapack: undefined, batchLoop: undefined }
        : peers;
      for (const measurement of SUITES[suite].measure(which, present, rules)) {
        results.push({ ...which, ...measurement });
      }
    } catch (error) {
      failures.push(`${label}: ${(error as Error).message}`);
    }
  }
  progress.end();
  return { results, failures };
}
