"""Writers of rich text as Markdown or HTML."""
