"""markdown-it plugins, and Markdown read into blocks."""
