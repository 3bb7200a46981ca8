# Copy to .github/workflows/funclint.yml. It expects funclint as a tool in go.mod.
name: funclint

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  annotate:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 2 # HEAD is a merge, and its first parent is the base branch
      - uses: actions/setup-go@v7
        with:
          go-version: stable
      - run: go tool funclint -format github -new-from-rev HEAD~1

  scan:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      security-events: write
      actions: read # needed in a private repository
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-go@v7
        with:
          go-version: stable
      # `go tool` passes the exit code on: 1 means findings, 2 a failure.
      - run: go tool funclint -format sarif > funclint.sarif || test $? = 1
      - uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: funclint.sarif
          category: funclint
