"""Statistics in irregular seas: one sea state, a lifetime, and fatigue."""
