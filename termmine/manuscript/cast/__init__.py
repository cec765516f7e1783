"""The cast: a manuscript's names, spelt so that they agree with each other."""
