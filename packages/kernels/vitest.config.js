import { onEveryBackend } from "@ltlt/config/vitest";

export default onEveryBackend({ everySet: true });
