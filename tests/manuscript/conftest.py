import shutil

import pytest

from termmine.jobs.harvest import HarvestJob, run_harvest
from termmine.jobs.progress import Progress
from termmine.lexicon.store import Lexicon
from termmine.settings import load_settings


def harvest(path, *files, region=None, glossaries=()):
    settings = load_settings(sources=["dictionary"], region=region, offline=True)
    job = HarvestJob(path, settings, 3600, files, glossaries, reading="document")
    return run_harvest(job, Progress())


@pytest.fixture(scope="session", name="harvest")
def harvest_fixture():
    return harvest


@pytest.fixture(scope="session")
def story(fixtures):
    return fixtures / "story" / "the-salt-road.txt"


@pytest.fixture(scope="session")
def harvested_story(story, tmp_path_factory):
    path = tmp_path_factory.mktemp("story") / "story.db"
    harvest(path, story)
    return path


@pytest.fixture
def lexicon(harvested_story, tmp_path):
    with Lexicon(tmp_path / shutil.copy(harvested_story, tmp_path)) as opened:
        yield opened
