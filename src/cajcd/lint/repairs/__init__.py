"""In-place rewriting of manuscripts: `check --fix` and `format`."""
