import { layeredLibrary, shortenLines } from "@ltlt/config/tsup";

export default layeredLibrary({
  // For src/location.ts. tsup's own shim runs on import, and throws in a bundle that has neither
  // `__filename` nor a `document`.
  esbuildOptions(options, { format }) {
    shortenLines(options);
    if (format === "cjs") options.define["import.meta.url"] = "undefined";
  },
});
