- id: cajcd-check
  name: cajcd check
  description: Check manuscripts, and the journal and issues that they belong to.
  entry: cajcd check
  language: python
  files: (?i)\.(md|markdown|rst)$|(^|/)((journal|issue)\.toml|ledger\.jsonl)$
  # One process sees all the files, and so can compare them.
  require_serial: true

- id: cajcd-format
  name: cajcd format
  description: Rewrite front matter, identifiers, citations and references in the house form.
  entry: cajcd format
  language: python
  files: (?i)\.(md|markdown|rst)$
  require_serial: true
