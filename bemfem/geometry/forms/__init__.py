"""Hulls that are known by formula."""
