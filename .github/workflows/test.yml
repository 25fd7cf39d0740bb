name: Test
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
permissions:
  contents: read
jobs:
  # The tests that need only Rust, on each system that a release is built for.
  rust:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v7
      - run: rustup update stable
      - run: cargo test --locked
  # The linters, and the tests with three provers and two browsers.
  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      image: rust:bookworm
      # The newer provers run in namespaces of their own.
      options: --privileged
    steps:
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - run: .ci/run
