"""The outline of the body: its sections, figures, tables and equations, and what its text cites."""
