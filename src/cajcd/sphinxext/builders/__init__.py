"""The PDF and XML builders, and how they update their output folders."""
