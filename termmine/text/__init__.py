"""English names and Chinese text."""
