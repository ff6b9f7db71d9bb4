"""Files in, findings and repairs out."""
