"""Docutils roles, directives and nodes, and reStructuredText read into blocks."""
