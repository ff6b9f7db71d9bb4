"""Decoding, positions, rich text, findings and edits: what every other layer stands on."""
