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
