"""Cross-sections, and cutting them from a surface."""
