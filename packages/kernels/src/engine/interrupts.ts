// Ctrl-C in a REPL and a `vm` timeout stop a call without running any `finally`. So work that must not
// be left half done registers its own undoing, for the next call to run.

let undo: (() => void) | undefined;

/** `action` is due if the call is cut short from here on. No call of the library may begin meanwhile. */
export function onInterrupt(action: (() => void) | undefined): void {
  undo = action;
}

export function recoverFromInterrupt(): void {
  if (undo === undefined) return;
  undo();
  undo = undefined;
}

type Callable = (...args: never[]) => unknown;

/** Whether a call of `body` is under way, or the runtime cannot tell. It takes some microseconds. */
export function mayBeRunning(body: Callable): boolean {
  try {
    // This function is running, and that one is not: both must be seen to be so.
    return hasFramesBelow(body) || !hasFramesBelow(mayBeRunning) || hasFramesBelow(onInterrupt);
  } catch {
    return true;
  }
}

/** V8 leaves out all frames down to that of `body`, and so all of them if it has none. */
function hasFramesBelow(body: Callable): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const trace: { stack?: unknown } = {};
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_, frames): number => frames.length;
    Error.captureStackTrace(trace, body);
    return trace.stack !== 0;
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}
