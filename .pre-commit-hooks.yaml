# pre-commit takes `.pl` for Perl, so the hooks select files by name and blockgen tells the two apart.
# `require_serial` hands all files to one process: an edit may span files.
- id: blockgen
  name: blockgen
  description: Write goal order and block declarations from mode signatures
  entry: blockgen rewrite --skip-perl
  language: rust
  files: \.(pl|pro)$
  require_serial: true
- id: blockgen-check
  name: blockgen check
  description: Check that every declared mode is served as written
  entry: blockgen check --skip-perl
  language: rust
  files: \.(pl|pro)$
  require_serial: true
