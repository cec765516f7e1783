"""The pages as training text, with the gold names held out."""

from collections.abc import Iterable, Iterator

from termmine.evaluation.gold import GoldName
from termmine.lang.glosses import LATIN_RUN
from termmine.lang.names import name_key


class HeldOut:
    """Tells whether some text holds a name that no model may learn from."""

    def __init__(self, questions: Iterable[GoldName]) -> None:
        questions = list(questions)
        self._phrases = {name_key(question.name) for question in questions}
        self._longest = max(phrase.count(" ") for phrase in self._phrases) + 1
        # The name Bush holds out "George Bush", but not "bush fire".
        self._capitalised = {name_key(q.name) for q in questions if q.name.istitle()}

    def __contains__(self, text: str) -> bool:
        return any(
            phrase in self._phrases and not (run.islower() and phrase in self._capitalised)
            for run in LATIN_RUN.findall(text)
            for phrase in self._phrases_in(name_key(run).split())
        )

    def _phrases_in(self, words: list[str]) -> Iterator[str]:
        for start in range(len(words)):
            for end in range(start + 1, min(start + self._longest, len(words)) + 1):
                yield " ".join(words[start:end])
