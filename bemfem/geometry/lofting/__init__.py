"""Surfaces through tables of offsets."""
