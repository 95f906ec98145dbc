"""Hierarchical matrices, for large meshes."""
