"""The four published name models."""
