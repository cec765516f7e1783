from lexicon.conftest import lexicon

__all__ = ["lexicon"]
