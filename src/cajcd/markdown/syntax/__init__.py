"""The markdown-it rules that make up the Markdown of manuscripts."""
