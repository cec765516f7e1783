"""A polite crawler that fills an index."""
