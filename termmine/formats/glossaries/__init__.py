"""Glossaries that other tools and people wrote."""
