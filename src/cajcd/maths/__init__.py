"""LaTeX formulas, converted for the web, print and deposit XML."""
