"""A local full-text index of passages, which answers as a search engine does."""
