"""Fitting the entry ranker and the chooser."""
