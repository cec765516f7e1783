"""Reference lists that users download, kept as one local store."""
