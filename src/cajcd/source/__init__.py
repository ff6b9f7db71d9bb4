"""The base layer: decoding, source positions, rich text, findings and edits."""
