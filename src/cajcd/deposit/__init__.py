"""JATS, Crossref and DOAJ XML."""
