"""The Sphinx extension: the only layer that imports Sphinx."""
