name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

jobs:
  checks:
    uses: ./.github/workflows/checks.yml

  addons:
    needs: checks
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: tarballs
          path: tools/release/tarballs
      - run: node tools/release/src/try-addon.js

  publish:
    needs: addons
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # npm trades this job's identity for a short-lived token.
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          # It comes with an npm past 11.5.1, which trusted publishing needs.
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: tarballs
          path: tools/release/tarballs
      - name: Compare the tag with the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - name: Publish the tarballs that were checked
        run: node tools/release/src/publish.js
