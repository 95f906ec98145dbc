"""The flow at infinite and zero frequency."""
