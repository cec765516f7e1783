"""The lexicon: its store, the harvests that fill it, and the glossaries made from it."""
