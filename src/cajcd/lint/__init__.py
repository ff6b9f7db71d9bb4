"""The linter, which turns files into findings and repairs."""
