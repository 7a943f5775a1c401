export default { test: { testTimeout: 300_000, server: { deps: { external: [/\/dist\//] } } } };
