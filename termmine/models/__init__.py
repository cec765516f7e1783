"""Models of how English names are spelt in Chinese."""
