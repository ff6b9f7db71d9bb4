"""Word manuscripts turned into Markdown."""
