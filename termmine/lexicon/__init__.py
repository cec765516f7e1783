"""The lexicon: its store, and the glossaries that go into it and come out of it."""
