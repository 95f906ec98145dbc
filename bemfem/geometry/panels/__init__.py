"""The wetted surface as the 3D solver takes it."""
