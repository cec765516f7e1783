import pytest

from termmine.lexicon.store import Lexicon


@pytest.fixture
def lexicon(tmp_path):
    with Lexicon(tmp_path / "names.db", create=True) as opened:
        yield opened
