"""GB/T 7714: references, editions, citations, importers and exporters."""
