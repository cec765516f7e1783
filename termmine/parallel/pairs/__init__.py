"""Pairing each English name with its Chinese span."""
