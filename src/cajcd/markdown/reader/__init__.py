"""Markdown tokens, read into blocks of rich text."""
