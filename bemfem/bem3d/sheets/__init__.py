"""Thin plates, as layers of dipoles."""
