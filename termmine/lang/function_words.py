"""The small words of English, from function_words.tsv."""

from termmine.lang.word_lists import listed

FUNCTION_WORDS = listed("function_words")
LINK_WORDS = listed("function_words", link="yes")
ARTICLES = listed("function_words", article="yes")
#: With the s of a possessive, which folding leaves as a word of its own.
UNTRANSLATED = listed("function_words", untranslated="yes") | {"s"}
