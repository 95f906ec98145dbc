"""Thin plates with the sea on both sides: trimming, meshing, and joining them to a body."""
