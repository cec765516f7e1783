"""Harvesting a document as a user would, with the built-in dictionary, and reading the result."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from termmine.jobs.harvest import HarvestJob, run_harvest
from termmine.jobs.progress import Progress
from termmine.lang.chinese import form_key
from termmine.lang.names import name_key
from termmine.lexicon.entries import Entry
from termmine.lexicon.store import Lexicon
from termmine.manuscript.cast.full_names import words_of
from termmine.settings import load_settings


def harvested(document: Path) -> list[Entry]:
    settings = load_settings(sources=["dictionary"], region="cn", offline=True)
    with tempfile.TemporaryDirectory() as folder:
        job = HarvestJob(Path(folder, "names.db"), settings, 0, [document], reading="document")
        run_harvest(job, Progress(on_warning=lambda _: None))
        with Lexicon(job.lexicon) as lexicon:
            return list(lexicon)


def agreements(entries: Sequence[Entry]) -> dict[str, bool]:
    """For each full name of which a word is an entry too, whether its form holds theirs."""
    forms = {name_key(entry.name): form_key(entry.form or "") for entry in entries}
    people = (e for e in entries if e.kind == "person" and len(words_of(e.name)) > 1)
    held = {e.name: [forms.get(name_key(word)) for word in words_of(e.name)] for e in people}
    return {
        name: all(part in forms[name_key(name)] for part in parts if part)
        for name, parts in held.items()
        if any(parts)
    }
