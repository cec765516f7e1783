"""The user's hint about which bearer of an ambiguous name is meant."""

import re
from collections.abc import Sequence

from termmine.answers import Kind
from termmine.lang.chinese import has_han
from termmine.lang.folding import fold, fold_chinese
from termmine.lang.function_words import UNTRANSLATED
from termmine.lang.names import name_key
from termmine.lang.word_lists import listed
from termmine.matching.words import content_words
from termmine.mining.extract.mentions import Mention
from termmine.mining.thresholds import WORTH_LISTING
from termmine.models.folder import Models

_A_PERSON = listed("person_hints", "word") | listed("titles", title="always", abbreviation="yes")


class Context:
    """Words in either language. Pages that hold one of them, or its translation, are preferred."""

    def __init__(self, text: str, models: Models) -> None:
        self.text = text
        self._models = models
        words = [w for w in name_key(fold_chinese(text)).split() if w not in UNTRANSLATED]
        self.kind: Kind | None = "person" if _A_PERSON.intersection(words) else None
        topics = [[*self._meanings(word), word] for word in words if word not in _A_PERSON]
        #: What to add to queries: each word's Chinese first, since the pages are Chinese.
        self.anchors = [forms[0] for forms in topics] + [f[-1] for f in topics if len(f) > 1]
        self._patterns = [
            re.compile(
                "|".join(f if has_han(f) else f"(?<![a-z]){re.escape(f)}(?![a-z])" for f in forms)
            )
            for forms in topics
        ]

    def __bool__(self) -> bool:
        return bool(self.kind or self.anchors)

    def select(self, name: str, mentions: Sequence[Mention]) -> list[Mention]:
        """The mentions that fit best; none if none fits at all."""
        meanings = [form for word in content_words(name) for form in self._meanings(word)]
        fits = [self._fit(mention, meanings) for mention in mentions]
        best = max(fits, default=0)
        return [mention for mention, fit in zip(mentions, fits, strict=True) if fit == best > 0]

    def suits(self, note: str) -> bool:
        return any(pattern.search(fold(note)) for pattern in self._patterns)

    def _fit(self, mention: Mention, meanings: Sequence[str]) -> int:
        text = fold(mention.snippet.text)
        if self.kind and not mention.before and any(meaning in text for meaning in meanings):
            # With no given name, and beside the word's everyday meaning: Spain the country.
            return 0
        return bool(self.kind) + sum(pattern.search(text) is not None for pattern in self._patterns)

    def _meanings(self, word: str) -> list[str]:
        translations = self._models.translations.of(word)
        return [
            form
            for form, chance in translations.items()
            if chance > WORTH_LISTING and len(form) > 1
        ]
