import { layeredLibrary } from "@ltlt/config/tsup";

export default layeredLibrary();
