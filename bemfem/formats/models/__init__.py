"""Readers of other programs' meshes and dry modes."""
