"""The name models, which spell one word by its sound."""
