"""Motions and loads in waves."""
