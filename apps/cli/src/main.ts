#!/usr/bin/env node
import { CommanderError } from "commander";
import { EXIT_USAGE, report } from "./errors";
import { program } from "./program";
import { progress } from "./progress";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as head, is no failure.
  if (error.code !== "EPIPE") report(error, "standard output");
  progress.hide();
  process.exit();
});
process.stderr.on("error", () => {});

try {
  await program().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) report(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT_USAGE;
} finally {
  progress.hide();
}
