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

__all__ = [
    "Answer",
    "Candidate",
    "Evidence",
    "Failure",
    "Finder",
    "GuessPart",
    "InputError",
    "RegionalUse",
    "Step",
    "TermMineError",
    "Verification",
    "__version__",
    "back",
    "find",
    "transliterate",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The interface is imported on first use, so that `termmine --help` need not wait."""
        if name not in __all__:
            raise AttributeError(f"module 'termmine' has no attribute '{name}'")
        home = "answers" if hasattr(import_module("termmine.answers"), name) else "api"
        return getattr(import_module(f"termmine.{home}"), name)
