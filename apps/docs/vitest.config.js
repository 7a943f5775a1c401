export default { test: { fileParallelism: false, testTimeout: 120_000, hookTimeout: 300_000 } };
