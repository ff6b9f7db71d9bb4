"""Settings, issues, page numbers, serial parameters and the ledger."""
