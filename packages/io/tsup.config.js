import { library } from "@ltlt/config/tsup";

// With splitting, tsup makes CJS through Sucrase, which turns `a ?? (yield b)` into a syntax error.
export default library({ splitting: false });
