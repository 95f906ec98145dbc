"""Influence matrices of the Rankine source."""
