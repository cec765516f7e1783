"""A lexicon, a scripted finder and a browser, for the review page's tests and benchmark."""

import asyncio
import shutil

from lexicon.samples import found, guessed
from termmine.answers import Answer, Candidate, Evidence, Step
from termmine.lexicon.store import Lexicon

#: Without these, Chromium calls home.
CHROMIUM_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
]

ASHLEY = Answer(
    "Ashley",
    "found",
    (
        Candidate(
            "阿什利", 0.5, "attested", (Evidence("https://a.test/", "𠮷田和阿什利（Ashley）"),)
        ),
        Candidate("艾希莉", 0.3, "attested", (Evidence("https://b.test/", "艾希莉（Ashley）"),)),
    ),
)


def launch_chromium(playwright):
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS)


def make_lexicon(path):
    """Least sure first: Zorvath (a guess), Ashley, Cameron (for Taiwan), Dublin."""
    with Lexicon(path, create=True) as lexicon:
        lexicon.store(found("Dublin", "都柏林", 0.9))
        lexicon.store(found("Cameron", "卡麥隆", 0.7), "tw")
        lexicon.store(ASHLEY)
        lexicon.store(guessed("Zorvath", "佐瓦思"))
    return path


def store(path, *answers):
    with Lexicon(path) as lexicon, lexicon.writing():
        for answer in answers:
            lexicon.store(answer)


def decisions(path):
    with Lexicon(path) as lexicon:
        return {e.name: (e.decision, e.form) for e in lexicon if e.decision != "undecided"}


class ScriptedFinder:
    """Reports one query, waits for `proceed`, and gives `outcome`: an answer or an error."""

    def __init__(self):
        self.outcome = found("Parthian", "帕提亚")
        self.asked = []
        self.proceed = asyncio.Event()
        self.proceed.set()
        self.cancelled = asyncio.Event()

    async def find(self, name, *, region, context, kind, on_step):
        self.asked.append((name, region, context))
        on_step(Step("index", name, "the name alone", 3, 12))
        try:
            await self.proceed.wait()
        except asyncio.CancelledError:
            self.cancelled.set()
            raise
        if isinstance(self.outcome, Exception):
            raise self.outcome
        return self.outcome
