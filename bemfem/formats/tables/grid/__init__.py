"""Offsets as a grid of stations by waterlines."""
