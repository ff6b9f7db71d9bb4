"""The settings files: their schema, and reading them with positions."""
