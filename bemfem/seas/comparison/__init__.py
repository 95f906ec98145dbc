"""Strip theory against the 3D solver."""
