"""Which characters spell or translate which word, for `find` and `align` alike."""
