"""Documents of every format, as plain text."""
