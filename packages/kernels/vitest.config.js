import { onEveryBackend } from "@ltlt/config/vitest";

// These tests look at the engine's own state, so each file gets a fresh one.
export default onEveryBackend({ everySet: true, isolate: true });
