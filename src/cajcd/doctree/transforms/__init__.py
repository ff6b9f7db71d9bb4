"""The transforms that render an article and its outline into a doctree."""
