# The hooks take no file names, so that fixtures stay out and a fix may reach any file of its package.
# They cover the module at the top of the repository or, if there is none, every module below.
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
