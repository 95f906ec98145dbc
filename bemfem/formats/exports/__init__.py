"""Results and meshes, written for other programs."""
