"""Frequencies from principal particulars."""
