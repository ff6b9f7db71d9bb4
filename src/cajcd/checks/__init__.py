"""Checks on an article, an issue or a journal."""
