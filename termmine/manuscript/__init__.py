"""The names in an English document."""
