"""Changing words in a document, and nothing else."""
