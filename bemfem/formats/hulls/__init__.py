"""Hull files."""
