name: CI

on: [push, pull_request]

permissions:
  contents: read

# The runners are pinned, since a new image brings other tools: Ubuntu 26.04 has another ls.
jobs:
  linux:
    runs-on: ubuntu-24.04
    env:
      # This job lints. Its Rust is pinned, so that a new lint cannot block a release.
      RUSTUP_TOOLCHAIN: 1.95.0
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component rustfmt,clippy --no-self-update
      # It runs the tests through sudo, so those that need root or FUSE run too.
      - run: .ci/run

  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-26, rust: stable }
          - { os: windows-2025, rust: stable }
          - { os: ubuntu-24.04, rust: "1.88" }
    runs-on: ${{ matrix.os }}
    steps:
      # Some tests compare text with the docs, so Windows must not get other line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal --no-self-update
      - run: cargo +${{ matrix.rust }} test --locked

  release:
    if: github.ref_type == 'tag'
    needs: [linux, test]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - run: .ci/package
      - run: gh release create "$GITHUB_REF_NAME" --draft --notes-file CHANGELOG.md target/dist/*
        env:
          GH_TOKEN: ${{ github.token }}
