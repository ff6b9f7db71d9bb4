"""Markdown: its syntax, its reader, and writers of inline text."""
