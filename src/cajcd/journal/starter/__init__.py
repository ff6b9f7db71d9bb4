"""The files of a new journal, which passes `check` and builds without changes."""
