"""Parsing the value of one field."""
