"""Fitting what reads a manuscript: word profiles, and the tagger of kinds."""
