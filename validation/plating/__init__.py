"""Whole ships as plates, which share no code with the girder that they check."""
