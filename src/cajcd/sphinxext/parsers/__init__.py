"""Reads a source file for Sphinx: decoding, the article, the parsers and the safety checks."""
