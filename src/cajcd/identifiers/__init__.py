"""Identifiers, one module per scheme."""
