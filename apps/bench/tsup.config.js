export default {
  entry: ["src/main.ts", "src/probes/*.ts"],
  format: "esm",
  target: "node20",
  clean: true,
};
