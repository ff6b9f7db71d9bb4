"""The public markdown-it plugin, which prints and checks a manuscript without Sphinx."""
