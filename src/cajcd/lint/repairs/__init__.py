"""Changing manuscripts in place: `check --fix` and `format`."""
