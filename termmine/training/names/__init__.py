"""Fitting the name models."""
