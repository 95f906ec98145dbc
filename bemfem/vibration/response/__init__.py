"""Forced vibration."""
