"""Surfaces of flat faces, and the part of one that is wet."""
