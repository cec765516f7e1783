"""Searching on Dask workers. They only search; the process that started the run writes."""

import asyncio
import logging
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Any, Unpack

from distributed import Client, KilledWorker, get_worker
from distributed.client import FutureCancelledError

from termmine.answers import Answer
from termmine.api import Finder
from termmine.errors import TermMineError
from termmine.jobs.searching import Hints

PATIENCE_SECONDS = 30
_CHECK_SECONDS = 5

#: On a worker: the open finder of each harvest. One process may hold several workers.
_finders: dict[tuple[str, str], tuple[Finder, AsyncExitStack]] = {}


class Cluster:
    """Finds names on the workers that were there when the run began."""

    def __init__(self, client: Any, workers: list[str], job: str, max_queries: int) -> None:
        self.workers = workers
        self.max_queries = max_queries
        self._client = client
        self._job = job

    async def find(self, name: str, **hints: Unpack[Hints]) -> Answer:
        future = self._client.submit(
            _find, self._job, name, hints, workers=self.workers, pure=False
        )
        result = asyncio.ensure_future(future)
        try:
            # Dask would wait for ever for a worker that has gone.
            while not (await asyncio.wait([result], timeout=_CHECK_SECONDS))[0]:
                if not set(self.workers) & set(await self._client.nthreads()):
                    raise TermMineError("every Dask worker of this run has left; run again")
            answer: Answer = result.result()
        except (KilledWorker, OSError, FutureCancelledError) as error:
            raise TermMineError(f"the Dask cluster failed: {error}") from error
        finally:
            result.cancel()
            future.release()
        return answer


@asynccontextmanager
async def open_cluster(
    address: str, job: str, options: Mapping[str, Any]
) -> AsyncIterator[Cluster]:
    """Opens a `Finder` with these options on each worker, in place of any that `job` left."""
    # Dask logs tracebacks for the failures that it also raises, and those are reported below.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    async with AsyncExitStack() as stack:
        try:
            client: Any = Client(address, asynchronous=True)  # type: ignore[no-untyped-call]
            stack.push_async_callback(client.close)
            await client
            await client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
        except (OSError, ValueError) as error:
            raise TermMineError(f"no Dask scheduler with workers at {address}: {error}") from error
        # Each gets an equal share of every rate limit. A worker that joins later would have
        # none, so it gets no work until the next run.
        workers = list(await client.nthreads())
        stack.push_async_callback(_close_all, client, job)
        shared = {**options, "rate_share": 1 / len(workers)}
        limits = await client.run(_open, job, shared, workers=workers)
        yield Cluster(client, workers, job, max(limits.values()))


async def _close_all(client: Any, job: str) -> None:
    with suppress(OSError, TimeoutError):
        await asyncio.wait_for(client.run(_close, job, on_error="ignore"), _CHECK_SECONDS)


async def _open(job: str, options: Mapping[str, Any], dask_worker: Any) -> int:
    await _close(job, dask_worker)
    stack = AsyncExitStack()
    finder = await stack.enter_async_context(Finder(**options))
    _finders[dask_worker.address, job] = (finder, stack)
    return finder.max_queries


async def _find(job: str, name: str, hints: Hints) -> Answer:
    finder, _ = _finders[get_worker().address, job]
    return await finder.find(name, **hints)


async def _close(job: str, dask_worker: Any) -> None:
    if opened := _finders.pop((dask_worker.address, job), None):
        await opened[1].aclose()
