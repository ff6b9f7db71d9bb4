"""The files that reference managers and databases exchange, read and written."""
