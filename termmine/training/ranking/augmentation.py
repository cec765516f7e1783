"""More examples of what the gold sets hold few of, made from the dictionary and from quotations."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from zlib import crc32

from termmine.evaluation.gold import GoldName
from termmine.evaluation.restyling import Gloss
from termmine.lang import cedict
from termmine.lang.cedict import LIFE_DATES, is_a_surname, senses
from termmine.lang.chinese import HAN_RUN, form_key
from termmine.lang.class_nouns import DETACHABLE_NOUNS
from termmine.lang.folding import DOT, HAN
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import name_key
from termmine.lang.romanisation import looks_japanese
from termmine.lang.spelt_names import sound_key
from termmine.lang.titles import CHINESE_TITLES
from termmine.matching.words import content_words
from termmine.training.held_out import HeldOut
from termmine_adapters.protocol import Snippet

#: How often an acronym has a letter for a word such as "of" or "and".
_SMALL_WORD_KEPT = 0.2
_QUOTED_GLOSS = re.compile(
    rf"(.{{0,40}})[“「《]([{HAN}]{{3,16}})[”」》] ?"
    r"[（(]([A-Z][a-z]+(?: [A-Za-z]+)+)[）)](.{{0,20}})"
)


@dataclass(frozen=True, slots=True)
class Extra:
    """A pair from outside the gold sets. The translation table must not learn it."""

    question: GoldName
    #: Its own text. Without one, it is planted in a gold name's snippet.
    gloss: Gloss | None = None


def extra_examples(passages: Iterable[str], held_out: HeldOut) -> list[Extra]:
    extras = {e.question.name: e for e in (*_from_dictionary(), *_from_quotations(passages))}
    return [extra for name, extra in extras.items() if name not in held_out]


def _from_dictionary() -> Iterator[Extra]:
    """People, many of them Chinese, Japanese or Korean, and organisations."""
    for entry in cedict.entries():
        for head, gloss in senses(entry) if HAN_RUN.fullmatch(entry.simplified) else ():
            label = "person" if LIFE_DATES.search(gloss) else "other"
            is_name = label == "person" or (head.istitle() and len(entry.simplified) > 4)
            if (
                is_name
                and " " in head
                and (looks_japanese(content_words(head)) or _one_in(5, head))
            ):
                yield Extra(GoldName("extra", head, (entry.simplified,), label))
                break


def _from_quotations(passages: Iterable[str]) -> Iterator[Extra]:
    """Quotation marks show where a title begins. Without them, it is a labelled example."""
    for text in filter(_may_quote, passages):
        for before, chinese, english, after in _QUOTED_GLOSS.findall(text):
            if _one_in(2, english):
                gloss = Gloss(Snippet("", text), before, chinese, english, after)
                yield Extra(GoldName("extra", english, (chinese,)), gloss)


def _may_quote(text: str) -> bool:
    return any(close + opener in text for close in "”」》" for opener in ("（", "(", " ("))


def _one_in(many: int, name: str) -> bool:
    return crc32(name.encode()) % many == 0


def planted(question: GoldName, host: Gloss, random: Random) -> tuple[str, Snippet]:
    """The name, and a snippet with the pair in the host's place, or as a dictionary's entry."""
    name = question.name
    if looks_japanese(content_words(name)) and random.random() < 0.7:
        name = " ".join(reversed(name.split()))
    return name, _on_a_page_or_listed(
        replace(host, chinese=question.forms[0], english=name), random
    )


def with_an_addition(question: GoldName, gloss: Gloss, random: Random) -> tuple[GoldName, Snippet]:
    """The gloss with a class noun or a title, which the answer leaves out, or with "Jr."."""
    if question.gold_set == "names":
        noun = random.choice(
            ("", "人", random.choice(DETACHABLE_NOUNS), random.choice(CHINESE_TITLES))
        )
        chinese = form_key(gloss.chinese).split("·")[0] + noun
        alone = replace(gloss, chinese=chinese, english=question.name)
        return question, _on_a_page_or_listed(alone, random)
    if "·" in gloss.chinese and random.random() < 0.3:
        junior = replace(question, name=f"{question.name} Jr.", forms=(f"小{gloss.chinese}",))
        return junior, replace(gloss, chinese=junior.forms[0], english=junior.name).written()
    return question, replace(gloss, chinese=gloss.chinese + random.choice(CHINESE_TITLES)).written()


def abbreviated(question: GoldName, gloss: Gloss, random: Random) -> tuple[str, Snippet] | None:
    """The gloss with an acronym for its phrase, or with its one word in capitals."""
    words = name_key(question.name).split()
    if question.label == "person" or name_key(gloss.english).split() != words:
        return None
    kept = [w for w in words if w not in FUNCTION_WORDS or random.random() < _SMALL_WORD_KEPT]
    if len(words) > 1 and len(kept) < random.choice((2, 3, 3)):
        return None
    acronym = ("".join(word[0] for word in kept) if len(words) > 1 else words[0]).upper()
    if len(words) == 1 and question.gold_set != "names":
        return None
    english = random.choice((*[acronym] * 4, f"简称{acronym}", f"{gloss.english}，{acronym}"))
    return acronym, replace(gloss, english=english).written()


def adopted(
    question: GoldName, gloss: Gloss, extras: Sequence[Extra], random: Random
) -> tuple[GoldName, Snippet] | None:
    """The person under a Chinese name, as diplomats take one: only its first sound is theirs."""
    sound = sound_key(form_key(gloss.chinese).split(DOT)[-1][:1])
    forms = (each.question.forms[0] for each in extras if each.question.label == "person")
    fitting = [f for f in forms if len(f) == 3 and is_a_surname(f[0]) and sound_key(f[0]) == sound]
    if not fitting:
        return None
    form = random.choice(fitting)
    return replace(question, forms=(form,)), replace(gloss, chinese=form).written()


def _on_a_page_or_listed(gloss: Gloss, random: Random) -> Snippet:
    if random.random() < 0.3:
        return replace(replace(gloss, before="", after="").written(), kind="dictionary")
    return gloss.written()
