"""Citations (引文标注): finding them in text, and resolving them against a list."""
