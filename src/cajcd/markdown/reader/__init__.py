"""Converts Markdown tokens to blocks of rich text."""
