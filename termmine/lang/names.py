"""English names: checking what the user typed, and taking a full name apart."""

import re
import unicodedata
from dataclasses import dataclass

from termmine.errors import InputError
from termmine.lang.folding import LATIN_LETTER, fold_latin
from termmine.lang.function_words import LINK_WORDS, UNTRANSLATED
from termmine.lang.word_lists import listed, paired

MAX_NAME_LENGTH = 200

PARTICLES = listed("particles") - listed("particles", joined="must")
GENERATIONS = listed("name_suffixes", of="person")
SHORT_SUFFIXES = listed("name_suffixes", abbreviation="yes")
#: The number of a monarch or an heir, up to XXXIX. It also matches nothing at all.
ROMAN_NUMERAL = re.compile("(X{0,3})(IX|IV|V?I{0,3})")

_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_CHINESE_ONES = ("", *"一二三四五六七八九")
_CHINESE_TENS = ("", "十", "二十", "三十")
_WORD_BREAK = re.compile(r"[\s,]+|(?<=\.)(?=[^\W\d])")
_KEY_WORD = re.compile(r"[^\W_]+[+#]*")
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
_ACRONYM = re.compile(r"(?:[A-Z]\.?){2,5}")
_AMERICAN = paired("british_spellings", "american")
_BRITISH = re.compile(rf"(?:{'|'.join(_AMERICAN)})\b")
_NOT_A_LETTER = re.compile("[^a-z]")


@dataclass(frozen=True, slots=True)
class PersonName:
    """A name read as a person's. A single word is a surname."""

    #: Given names and initials, in order.
    given: tuple[str, ...]
    #: With its particles: "van den Bosch".
    surname: str
    #: "Jr.", "III" and the like.
    generation: str = ""


def clean_text(text: str) -> str:
    """What the user typed, composed, on one line and free of invisible characters."""
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if not text.isprintable():
        if _UNDECODED_BYTE.search(text):
            raise InputError("the name is not in this terminal's encoding; give it with --input")
        text = " ".join("".join(filter(str.isprintable, text)).split())
    if not text:
        raise InputError("the name is empty")
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(
            f"“{text[:20]}…” has {len(text)} characters; a name may have {MAX_NAME_LENGTH}"
        )
    return text


def clean_name(text: str) -> str:
    """An English name, ready to look up. Raises `InputError` if it cannot be one."""
    name = clean_text(text)
    if not LATIN_LETTER.search(name):
        raise InputError(f"“{name}” has no Latin letters; for Chinese, use `termmine back`")
    return name


def name_key(name: str) -> str:
    """What two spellings of one name have in common, whatever their case, accents and stops."""
    return " ".join(_KEY_WORD.findall(fold_latin(name)))


def in_american_spelling(name: str) -> str:
    """World Health Organisation becomes World Health Organization."""
    return _BRITISH.sub(lambda ending: _AMERICAN[ending[0]], name)


def compact_key(name: str) -> str:
    """The key without spaces or a leading article, under which U.S. is the US."""
    return name_key(name).removeprefix("the ").replace(" ", "")


def is_acronym(name: str) -> bool:
    return _ACRONYM.fullmatch(name) is not None


def initials_of(name: str) -> str:
    """In lower case, of a name whose main words all have capitals: UN for the United Nations."""
    words = [word for word in name.split() if word not in LINK_WORDS | UNTRANSLATED]
    is_title = len(words) > 1 and all(word.removesuffix("'s").istitle() for word in words)
    return "".join(word[0] for word in words).lower() if is_title else ""


def letters_of(word: str) -> str:
    """The word as the models read it: a to z alone."""
    return _NOT_A_LETTER.sub("", fold_latin(word))


def is_initial(word: str) -> bool:
    return len(word.rstrip(".")) == 1 and word[0].isalpha()


def regnal_form(word: str) -> str:
    """XIV is 十四世. A word that is no Roman numeral gives ""."""
    if not (word and (numeral := ROMAN_NUMERAL.fullmatch(word))):
        return ""
    return f"{_CHINESE_TENS[len(numeral[1])]}{_CHINESE_ONES[_ONES.index(numeral[2])]}世"


def outer_names(name: str) -> list[str]:
    """The first and last words, folded, which is what people write of Vladimir Ilyich Lenin."""
    words = name_key(name).split()
    return [words[0], words[-1]] if len(words) > 2 else words


def parse_person(name: str) -> PersonName:
    """For a name that has lost its titles."""
    words = [word for word in _WORD_BREAK.split(name) if word] or [name]
    generation = words.pop() if len(words) > 1 and letters_of(words[-1]) in GENERATIONS else ""
    start = len(words) - 1
    # A capitalised first word is a given name even if it looks like a particle: Al Gore.
    while start and words[start - 1].lower() in PARTICLES and (start > 1 or words[0].islower()):
        start -= 1
    return PersonName(tuple(words[:start]), " ".join(words[start:]), generation)
