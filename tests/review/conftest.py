from contextlib import AsyncExitStack

import pytest
from aiohttp import CookieJar
from aiohttp.test_utils import TestClient, TestServer

from review.stage import ScriptedFinder, make_lexicon
from termmine.review.access import Access
from termmine.review.server import create_app
from termmine.review.workspace import Workspace


@pytest.fixture
def lexicon_path(tmp_path):
    return make_lexicon(tmp_path / "人名.db")


@pytest.fixture
def finder():
    return ScriptedFinder()


@pytest.fixture
async def connect(finder, lexicon_path):
    """Whatever address `access` was made for, the server listens on 127.0.0.1."""

    async def start(access=None, *, lexicon=lexicon_path, region=None):
        app = create_app(Workspace(finder, lexicon, region), access or Access.for_host("127.0.0.1"))
        client = TestClient(TestServer(app), cookie_jar=CookieJar(unsafe=True))
        return await stack.enter_async_context(client)

    async with AsyncExitStack() as stack:
        yield start


@pytest.fixture
async def client(connect):
    return await connect()
