import { library } from "@ltlt/config/tsup";

export default library({ entry: ["src/index.ts", "src/internal.ts"] });
