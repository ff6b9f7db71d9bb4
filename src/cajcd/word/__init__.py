"""Converts Word manuscripts to Markdown."""
