# Copy to .github/workflows/funclint.yml. It expects funclint as a tool in go.mod.
name: funclint

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read
  security-events: write

jobs:
  funclint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # -new-from-rev needs the base commit

      - uses: actions/setup-go@v5
        with:
          go-version: stable

      - name: Annotate what the pull request touched
        if: github.event_name == 'pull_request'
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: go tool funclint -format github -new-from-rev "$BASE"

      - name: Collect every finding
        if: github.event_name == 'push'
        run: go tool funclint -format sarif > funclint.sarif || test $? = 1

      - uses: github/codeql-action/upload-sarif@v3
        if: github.event_name == 'push'
        with:
          sarif_file: funclint.sarif
