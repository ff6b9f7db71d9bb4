"""The article, and the grammar of each labelled field. Knows no markup language."""
