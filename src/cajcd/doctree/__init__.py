"""Docutils doctrees, for Markdown and rST alike: parsing, roles, and the article transforms."""
