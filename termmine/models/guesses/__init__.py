"""Guessing a whole name from its parts."""
