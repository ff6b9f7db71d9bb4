"""LaTeX formulas as MathML, for the web, print and deposit alike."""
