"""What has been counted about words: their use, translations and conventional spellings."""
