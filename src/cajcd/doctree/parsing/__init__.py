"""Parses a file to a doctree, refusing unsafe markup and collecting the parser's errors."""
