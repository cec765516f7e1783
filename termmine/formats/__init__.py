"""Reading users' files: lists, tables, documents, bitexts and glossaries."""
