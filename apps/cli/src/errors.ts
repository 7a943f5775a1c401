import { getSystemErrorMap } from "node:util";
import { LtltError } from "@ltlt/io";
import { progress } from "./progress";

const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;
const LONGEST_MESSAGE = 300;

/** Prints one line for a failure, and makes the exit code tell of it. */
export function report(error: unknown, place?: string): void {
  const { code, message } = place === undefined ? explain(error) : located(place, error);
  progress.hide();
  const hint = /takes .*, past the limit/.test(message)
    ? "; if there is more memory, pass --max-memory"
    : "";
  process.stderr.write(`ltlt: ${printable(message)}${hint} [${code}]\n`);
  process.exitCode = code === "BAD_OPTION" ? EXIT_USAGE : EXIT_FAILED;
}

/** Prints one line on standard error, and leaves the exit code alone. */
export function warn(place: string, message: string): void {
  progress.hide();
  process.stderr.write(`ltlt: ${printable(place)}: warning: ${printable(message)}\n`);
}

/** Runs `action`, and puts `place` before the message of its failure. */
export async function at<Result>(
  place: string,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw located(place, error);
  }
}

/** Names come from files, and must not break a line or steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}

function located(place: string, error: unknown): LtltError {
  const { code, message } = explain(error);
  return new LtltError(code, `${place}: ${message}`);
}

export function explain(error: unknown): LtltError {
  if (error instanceof LtltError) return error;
  const systemError = getSystemErrorMap().get((error as NodeJS.ErrnoException)?.errno ?? 0);
  if (systemError === undefined) {
    const text = String(error).slice(0, LONGEST_MESSAGE);
    return /allocat|out of memory|invalid (?:typed )?array length/i.test(text)
      ? new LtltError("TOO_LARGE", `there is not enough memory (${text})`)
      : new LtltError("BAD_STATE", `unexpected ${text}`);
  }
  const [name, description] = systemError;
  return new LtltError("BAD_FILE", name === "EISDIR" ? "is a folder, not a file" : description);
}
