"""Names from translated text: reading it, aligning it, pairing its names, and checking them."""
