"""The wave part of the Green function."""
