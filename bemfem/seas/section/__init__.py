"""Added mass, damping and wave forces of one section."""
