"""Import and export of the formats that reference managers and databases use."""
