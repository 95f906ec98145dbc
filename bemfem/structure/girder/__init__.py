"""The hull as a beam."""
