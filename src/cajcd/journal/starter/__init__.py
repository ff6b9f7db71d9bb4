"""The files of a new journal, which checks clean and builds as it is."""
