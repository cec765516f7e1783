"""The ranker's features. Each is a named function whose docstring says what it means."""
