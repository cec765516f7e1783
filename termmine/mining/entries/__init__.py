"""Ranking the pairs that dictionaries and wikis assert, each as a whole."""
