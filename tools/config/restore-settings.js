// Runs before each test file, which so starts with the settings that its process had at first.
import { backend, configure } from "../../packages/kernels/dist/index.js";

globalThis.firstBackend ??= backend();
const { instructionSet, threads } = globalThis.firstBackend;
configure({ instructionSet, threads });
