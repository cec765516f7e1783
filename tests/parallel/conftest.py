import pytest

from termmine.formats.bitexts.reading import read_bitext
from termmine.formats.files import UserFile
from termmine.formats.tables.columns import ReadOptions


@pytest.fixture(scope="session")
def story_path(fixtures):
    return fixtures / "parallel" / "story.tsv"


@pytest.fixture(scope="session")
def story(story_path):
    return read_bitext(UserFile.read(story_path), ReadOptions()).segments


@pytest.fixture
def write(tmp_path):
    def write_file(name, text, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write_file


@pytest.fixture(scope="session")
def manual_path(fixtures):
    return fixtures / "parallel" / "manual.tsv"
