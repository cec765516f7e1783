"""The review page, and the JSON routes behind it."""
