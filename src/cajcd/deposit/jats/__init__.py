"""An article as JATS."""
