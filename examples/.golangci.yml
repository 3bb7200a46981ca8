version: "2"

linters:
  enable:
    - funclint
  settings:
    custom:
      funclint:
        type: module
        description: Func values for throwaway types and loops; capture hazards.
        # Optional: the keys of funclint.toml. They win over that file.
        settings:
          unsafe-fixes: false

issues:
  # Show every finding, as the funclint command does.
  max-issues-per-linter: 0
  max-same-issues: 0
  uniq-by-line: false
