"""Added mass, damping and wave forces of a hull."""
