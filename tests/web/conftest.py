from contextlib import AsyncExitStack, ExitStack

import pytest

from servers.mock import serve
from termmine_adapters.config import SourceConfig
from termmine_adapters.registry import open_sources


@pytest.fixture(autouse=True)
def _short_backoff(monkeypatch):
    monkeypatch.setattr("termmine_adapters.http.sender.FIRST_BACKOFF", 0.002)


@pytest.fixture
def server():
    """Starts a loopback server for a handler."""
    with ExitStack() as stack:
        yield lambda handler: stack.enter_context(serve(handler))


@pytest.fixture
async def source():
    """Opens one source, as a run of its own."""
    async with AsyncExitStack() as stack:

        async def open_one(spec, **config):
            sources = await stack.enter_async_context(open_sources([spec], SourceConfig(**config)))
            return sources[0]

        yield open_one
