import { existsSync, readFileSync } from "node:fs";

/** On Linux, maxRSS starts from the parent's size. */
export function peakKibibytes(): number {
  const status = "/proc/self/status";
  const line = existsSync(status) && readFileSync(status, "utf8").match(/VmHWM:\s*(\d+)/);
  return line ? Number(line[1]) : process.resourceUsage().maxRSS;
}
