"""Fitting `find`'s rankers."""
