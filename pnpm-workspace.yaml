packages:
  - packages/*
  - apps/*
  - tools/*
  - examples

# Both ship their binaries as packages and need no install script.
ignoredBuiltDependencies:
  - esbuild
  - koffi

catalog:
  "@types/node": ^20.19.0
  commander: ^14.0.0
  fast-check: ^4.11.0
  tsup: ^8.5.0
  tsx: ^4.20.0
  typescript: ~6.0.0
  vitest: ~4.1.0
