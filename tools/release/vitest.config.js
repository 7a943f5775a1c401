// These tests install and build, which takes minutes, so they run one at a time.
export default { test: { fileParallelism: false, testTimeout: 1_800_000, hookTimeout: 1_800_000 } };
