import pytest

from termmine.parallel.reading import read_bitext


@pytest.fixture(scope="session")
def story_path(fixtures):
    return fixtures / "parallel" / "story.tsv"


@pytest.fixture(scope="session")
def story(story_path):
    return read_bitext(story_path)


@pytest.fixture
def write(tmp_path):
    def write_file(name, text, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write_file
