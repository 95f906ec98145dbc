"""Natural frequencies and mode shapes in the water."""
