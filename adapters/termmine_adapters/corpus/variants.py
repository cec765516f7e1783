"""Chinese Wikipedia's variant markup, such as `-{zh-cn:奥巴马;zh-tw:歐巴馬}-`."""

import re

from termmine.lang.folding import DOTS, HAN, LATIN

#: For the mainland, Taiwan and Hong Kong: the variants that each reads, in order of preference.
_FALLBACKS = (
    ("zh-cn", "zh-hans", "zh-sg", "zh"),
    ("zh-tw", "zh-hant", "zh-hk", "zh"),
    ("zh-hk", "zh-mo", "zh-hant", "zh-tw", "zh"),
)
_CHOICE = re.compile(r"(?:^|;|=>)\s*(zh(?:-[a-z]+)?)\s*:([^;\n]*)")
_FLAGS = re.compile(r"\s*+([A-Za-z;-]*)\s*\|")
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
        if flags in ("H", "A"):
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
