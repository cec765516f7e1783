"""Choosing queries, within a budget."""
