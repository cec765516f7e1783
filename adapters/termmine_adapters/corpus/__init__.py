"""Reading the pages of a corpus from files."""
