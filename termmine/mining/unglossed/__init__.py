"""Forms in pages that never give the English, found by their sound."""
