"""Doctree to Typst to PDF."""
