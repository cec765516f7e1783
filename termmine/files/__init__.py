"""Reading users' files: lists, spreadsheets, documents and XML."""
