"""reStructuredText: its reader, and a writer of inline text."""
