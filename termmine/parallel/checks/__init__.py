"""Checking a translation against the lexicon and against itself."""
