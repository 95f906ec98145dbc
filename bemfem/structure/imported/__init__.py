"""A finite-element model from another program, known by its mesh and its dry modes."""
