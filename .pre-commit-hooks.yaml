# Rules look at whole packages, so the hooks take no file names. The cache keeps them quick.
- id: funclint
  name: funclint
  description: Report throwaway types, hand-rolled loops and closures that capture the wrong variable.
  entry: funclint
  language: golang
  types: [go]
  pass_filenames: false

- id: funclint-fix
  name: funclint -fix
  description: Apply funclint's safe fixes, and report what is left.
  entry: funclint -fix
  language: golang
  types: [go]
  pass_filenames: false
