"""Translations that hold both languages in one file."""
