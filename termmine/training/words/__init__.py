"""Fitting what is known about ordinary words."""
