import { onEveryBackend } from "@ltlt/config/vitest";

export default onEveryBackend();
