"""Fitting the shipped parameters from data files."""
