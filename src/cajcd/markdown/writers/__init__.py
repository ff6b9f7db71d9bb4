"""Rich text, written as Markdown or HTML."""
