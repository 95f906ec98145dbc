"""Shaft speeds at which the engine or the propeller meets a natural frequency."""
