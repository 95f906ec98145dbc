"""The ship among waves, and the waves that it makes."""
