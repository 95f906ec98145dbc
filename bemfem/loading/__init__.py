"""Weights, floating and the ship's mass, as every analysis takes them."""
