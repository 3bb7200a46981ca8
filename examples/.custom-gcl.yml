# `golangci-lint custom` reads this file and builds ./custom-gcl.
version: v2.15.0
plugins:
  - module: github.com/funclint/funclint
    import: github.com/funclint/funclint/golangci
    path: ../funclint # your clone of funclint
