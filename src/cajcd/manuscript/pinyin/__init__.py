"""Names in pinyin (GB/T 28039)."""
