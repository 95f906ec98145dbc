"""Wet modes of a finite-element model, and its water for use in other programs."""
