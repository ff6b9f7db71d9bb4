"""The article, and the parser of each front-matter field. Independent of the markup language."""
