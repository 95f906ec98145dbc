"""Radiation and diffraction at any frequency."""
