"""Find the Chinese form that people really use for a name, with evidence.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from termmine.errors import InputError, TermMineError
from termmine.version import __version__

if TYPE_CHECKING:
    from termmine.answers import (
        Answer,
        Candidate,
        Evidence,
        Failure,
        GuessPart,
        RegionalUse,
        Step,
        Verification,
    )
    from termmine.api import Finder, back, find, transliterate
    from termmine.formats.bitexts.segments import Segment
    from termmine.jobs.progress import Progress
    from termmine.lexicon.entries import Entry
    from termmine.parallel.checks.findings import Finding, FormUsage, Place, Report
    from termmine.pipeline import LexiconFile, check, harvest, verify

__all__ = [
    "Answer",
    "Candidate",
    "Entry",
    "Evidence",
    "Failure",
    "Finder",
    "Finding",
    "FormUsage",
    "GuessPart",
    "InputError",
    "LexiconFile",
    "Place",
    "Progress",
    "RegionalUse",
    "Report",
    "Segment",
    "Step",
    "TermMineError",
    "Verification",
    "__version__",
    "back",
    "check",
    "find",
    "harvest",
    "transliterate",
    "verify",
]

#: The quickest to import first.
_HOMES = ("answers", "jobs.progress", "api", "parallel.checks.findings", "pipeline")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The interface is imported on first use, so that `termmine --help` need not wait."""
        if name not in __all__:
            raise AttributeError(f"module 'termmine' has no attribute '{name}'")
        homes = (import_module(f"termmine.{home}") for home in _HOMES)
        return next(getattr(home, name) for home in homes if hasattr(home, name))
