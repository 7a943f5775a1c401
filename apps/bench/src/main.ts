import { claimsOf } from "./claims";
import { judge } from "./judge";
import { parseOptions } from "./options";
import { prepareDestinations, writeFiles } from "./output/files";
import { formatHeader, formatReport } from "./output/text";
import { loadPeers } from "./peers";
import { planOf } from "./plan";
import { provenance } from "./provenance";
import type { Report } from "./report";
import { runJobs } from "./run";
import { reportJobs } from "./targets";

async function main(args: readonly string[]): Promise<void> {
  const options = parseOptions(args);
  const plan = options.report ? { jobs: reportJobs(), notes: [] } : planOf(options);
  if (plan.jobs.length === 0) throw new Error(`nothing to run. ${plan.notes.join(" ")}`);
  const { peers, notes } = loadPeers(options);
  notes.push(...plan.notes);
  prepareDestinations(options);
  const origin = provenance(args, peers);
  console.log([formatHeader(origin), ...notes].join("\n"));

  const { results, failures } = runJobs(plan.jobs, peers, options.samples);
  const targets = options.report ? judge(results) : [];
  const report: Report = {
    ...origin,
    notes,
    failures,
    results,
    claims: claimsOf(results),
    targets,
  };
  console.log(formatReport(report));
  await writeFiles(report, options);
  if (failures.length > 0) throw new Error(`some cases failed:\n${failures.join("\n")}`);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
});
