"""From a file to a doctree, with the guards and the errors of the parsers."""
