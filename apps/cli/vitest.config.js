// Each test starts several processes. By default one core is left idle, which on two cores is half of them.
export default { test: { testTimeout: 120_000, maxWorkers: "100%" } };
