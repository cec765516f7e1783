"""What the routes work on."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from aiohttp import web

from termmine.api import Finder
from termmine.lang.regions import Region
from termmine.lexicon.store import Lexicon

Result = TypeVar("Result")


@dataclass(frozen=True, slots=True)
class Workspace:
    """The finder and the lexicon that one server's routes share."""

    #: Already open.
    finder: Finder
    lexicon_path: Path | None = None
    #: The one that the finder prefers when a look-up names none.
    region: Region | None = None

    def required_path(self) -> Path:
        if self.lexicon_path is None:
            raise web.HTTPNotFound(text="no lexicon is open; start the server with --lexicon")
        return self.lexicon_path

    async def with_lexicon(self, work: Callable[[Lexicon], Result]) -> Result:
        """With a thread and a connection of its own, a wait for the write lock stalls no one."""
        path = self.required_path()

        def run() -> Result:
            with Lexicon(path) as lexicon:
                return work(lexicon)

        return await asyncio.to_thread(run)


WORKSPACE = web.AppKey("workspace", Workspace)
