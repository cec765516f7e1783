"""How fitted parameters are stored."""
