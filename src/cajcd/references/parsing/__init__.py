"""Parsing a typed reference list, and each entry in it."""
