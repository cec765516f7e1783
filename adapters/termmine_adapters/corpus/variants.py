"""Chinese Wikipedia's variant markup, such as `-{zh-cn:奥巴马;zh-tw:歐巴馬}-`."""

import re

from termmine.lang.chinese import form_key
from termmine.lang.folding import DOTS, HAN, LATIN
from termmine.lang.regions import REGIONS, Region

#: For the mainland, Taiwan and Hong Kong: the variants that each reads, in order of preference.
_FALLBACKS = (
    ("zh-cn", "zh-hans", "zh-sg", "zh"),
    ("zh-tw", "zh-hant", "zh-hk", "zh"),
    ("zh-hk", "zh-mo", "zh-hant", "zh-tw", "zh"),
)
_CHOICE = re.compile(r"(?:^|;|=>)\s*(zh(?:-[a-z]+)?)\s*:([^;\n]*)")
_FLAGS = re.compile(r"\s*+([A-Za-z;-]*)\s*\|")
#: For the title alone: -{T|…}-, and NoteTA's T=. For the whole page: -{H|…}-, and NoteTA's others.
_TITLE_RULE = re.compile(r"(?:-\{\s*T\s*\||\|\s*T\s*=)([^|{}]*)")
_PAGE_RULE = re.compile(r"(?:-\{\s*[HA]\s*\||\|\s*\d+\s*=)([^|{}]*)")
# Unicode keeps these three noncharacters for a program's own use.
_START, _OR, _END = "\ufdd0", "\ufdd1", "\ufdd2"
_READINGS = re.compile(f"{_START}([^{_START}{_END}]*){_END}")
_MARKS = dict.fromkeys(map(ord, _START + _OR + _END))
_SENTENCE_END = re.compile("(?<=[。！？\n])")
_BEFORE_GLOSS = f"(?=[{HAN}{DOTS}]{{0,12}}[》」]?[(（][^()（）]{{0,6}}[{LATIN}])"


class Variants:
    """Collects one page's markup, then spells out each region's reading of its sentences."""

    def __init__(self) -> None:
        self._rules: dict[str, str] = {}

    def read(self, markup: str) -> str:
        """What stands for `-{markup}-` in the text until `spell_out`."""
        flags = ""
        if found := _FLAGS.match(markup):
            flags, markup = found[1], markup[found.end() :]
        if flags in ("H", "A", "T"):
            self.add_rule(markup)
        if flags in ("H", "T", "-"):
            return ""
        return _marked(readings) if (readings := _readings(markup)) else markup

    def add_rule(self, markup: str) -> None:
        """Notes a choice that holds for the whole page."""
        readings = _readings(markup)
        self._rules.update(dict.fromkeys(filter(None, readings), _marked(readings)))

    def spell_out(self, text: str) -> str:
        """Page-wide rules apply only before a gloss: elsewhere they would just repeat text."""
        if self._rules:
            forms = "|".join(map(re.escape, sorted(self._rules, key=len, reverse=True)))
            text = re.sub(f"(?:{forms}){_BEFORE_GLOSS}", lambda form: self._rules[form[0]], text)
        if _START not in text:
            return text
        return "".join(map(_each_reading, _SENTENCE_END.split(text))).translate(_MARKS)


def title_rules(title: str, wikitext: str) -> dict[Region, str]:
    """The title that an article sets for each region. A change of script alone is no region's."""
    titles: dict[Region, str] = {}
    for choices in map(_regional, _PAGE_RULE.findall(wikitext)):
        for own in filter(None, map(form_key, choices.values())):
            if (start := form_key(title).find(own)) >= 0:
                before, after = title[:start], title[start + len(own) :]
                titles |= {region: before + form + after for region, form in choices.items()}
    for choices in map(_regional, _TITLE_RULE.findall(wikitext)):
        titles |= choices
    return titles


def _regional(markup: str) -> dict[Region, str]:
    choices = {variant: form.strip() for variant, form in _CHOICE.findall(markup)}
    # Articles write zh-hans for the mainland's form, and zh-hant for Taiwan's, beside the others.
    if len(set(map(form_key, choices.values()))) > 1:
        choices = {
            "zh-cn": choices.get("zh-hans", ""),
            "zh-tw": choices.get("zh-hant", ""),
        } | choices
    return {region: form for region in REGIONS if (form := choices.get(f"zh-{region}"))}


def _readings(markup: str) -> list[str]:
    choices = {variant: form.strip() for variant, form in _CHOICE.findall(markup)}
    if not choices:
        return []
    first = next(iter(choices))
    return [choices[next((v for v in order if v in choices), first)] for order in _FALLBACKS]


def _marked(readings: list[str]) -> str:
    return _START + _OR.join(readings) + _END


def _each_reading(sentence: str) -> str:
    parts = _READINGS.split(sentence)
    readings = []
    for region in range(len(_FALLBACKS)):
        chosen = parts.copy()
        chosen[1::2] = [choices.split(_OR)[: region + 1][-1] for choices in parts[1::2]]
        readings.append("".join(chosen))
    return ("" if sentence.endswith(("。", "！", "？", "\n")) else "\n").join(
        dict.fromkeys(readings)
    )
