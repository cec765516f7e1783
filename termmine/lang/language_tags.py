"""Language tags as files have them: zh-Hant-HK, ZH_cn, "Chinese (Traditional)", 简体中文."""

import re
from dataclasses import dataclass
from typing import Self, cast

from termmine.lang.chinese import Script
from termmine.lang.folding import fold
from termmine.lang.regions import REGION_CODES, Region
from termmine.lang.scripts import script_for
from termmine.lang.word_lists import paired

_LANGUAGES = paired("languages", "language")
_SCRIPTS = cast(dict[str, Script], paired("languages", "script"))
_SUBTAG = re.compile(r"[^\W_]+")
_CODE = re.compile("[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*")


def is_language_code(text: str) -> bool:
    """By its shape alone."""
    return _CODE.fullmatch(text) is not None


@dataclass(frozen=True, slots=True)
class LanguageTag:
    """What a file's label for a language says of the language, its region and its script."""

    #: "en", "zh" or "other"; empty if the text names no language that is known.
    language: str = ""
    region: Region | None = None
    script: Script | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        subtags = _SUBTAG.findall(fold(text[:40]))
        language = next(filter(None, map(_LANGUAGES.get, subtags[:2])), "")
        # "English (United States)" is a tag, and "English Channel" is not.
        words = _SUBTAG.findall(fold(text[:40]).replace("（", "(").partition("(")[0])
        is_known = [word in _LANGUAGES or word in _SCRIPTS for word in words]
        is_code = is_language_code(text.strip())
        if not (words and is_known[0] and (is_code or all(is_known))):
            return cls()
        if language not in ("zh", ""):
            return cls(language)
        region = next(filter(None, map(REGION_CODES.get, subtags)), None)
        script = next(filter(None, map(_SCRIPTS.get, subtags)), None)
        # No region's readers get the other script, so zh-Hans-HK is only Simplified.
        region = region if region and script in (None, script_for(region)) else None
        return cls("zh", region, script or (region and script_for(region)))

    def distance_from(self, region: Region) -> int:
        """From 0: the region's own, its script, its neighbour's, any Chinese, the other script."""
        if self.script != script_for(region):
            return 4 if self.script else 3
        return {region: 0, None: 1}.get(self.region, 2)
