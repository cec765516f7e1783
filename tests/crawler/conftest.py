import pytest

from crawler.sites import Site
from servers.mock import serve


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path / "index")
    with serve(site) as site.server:
        yield site
