"""Worker processes, and calls between one and the process that started it.

A worker is a fresh interpreter, so it inherits no thread or connection, and never imports the
user's program. The two talk in pickles over the worker's standard streams.
"""

import asyncio
import gc
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import count
from pkgutil import resolve_name
from queue import SimpleQueue
from threading import Lock, Thread
from typing import IO, Any

#: Each holds the models, so more would cost much memory for little.
_MOST_BY_DEFAULT = 4


class PeerLostError(Exception):
    """The other process has ended, and what it was asked is undone."""


def cores_to_use(wanted: int | None) -> int:
    """By default, those that this process may run on."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return wanted or min(cores or 1, _MOST_BY_DEFAULT)


class Peer:
    """The other process. Each may call the methods of the object that the other serves."""

    def __init__(self, reading: IO[bytes], writing: IO[bytes]) -> None:
        self._reading, self._writing = reading, writing
        self._numbers = count()
        self._waiting: dict[int, Future[Any]] = {}
        self._lock, self._outbox = Lock(), SimpleQueue[bytes]()
        self._writer = Thread(target=self._write, daemon=True)
        self._served: tuple[object, asyncio.AbstractEventLoop] | None = None
        self._listener = Thread(target=self._listen, daemon=True)
        self.is_lost = False

    @property
    def load(self) -> int:
        """How many calls await its reply."""
        return len(self._waiting)

    def serve(self, served: object) -> None:
        """Its methods will be called on the running event loop."""
        self._served = served, asyncio.get_running_loop()

    def listen(self) -> None:
        self._listener.start()
        self._writer.start()

    def call(self, method: str, *arguments: object) -> "Future[Any]":
        reply: Future[Any] = Future()
        reply.set_running_or_notify_cancel()
        with self._lock:
            if self.is_lost:
                reply.set_exception(PeerLostError())
                return reply
            self._waiting[number := next(self._numbers)] = reply
        self._send((number, method, arguments))
        return reply

    async def ask(self, method: str, *arguments: object) -> Any:
        return await asyncio.wrap_future(self.call(method, *arguments))

    def wait_until_lost(self) -> None:
        self._listener.join()

    def _send(self, message: object) -> None:
        self._outbox.put(pickle.dumps(message))

    def _write(self) -> None:
        """In a thread, so that nobody waits for a peer that is busy or still starting."""
        # If the pipe is broken, the listener learns of it too.
        with suppress(OSError), self._writing:
            while data := self._outbox.get():
                self._writing.write(data)
                self._writing.flush()

    def _listen(self) -> None:
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self._receive(*pickle.load(self._reading))
        finally:
            with self._lock:
                self.is_lost = True
            while self._waiting:
                self._waiting.popitem()[1].set_exception(PeerLostError())

    def _receive(self, number: int, method: str | None, content: Any) -> None:
        """A reply has no method."""
        if method and self._served:
            served, loop = self._served
            work = self._answer(number, getattr(served, method), content)
            try:
                asyncio.run_coroutine_threadsafe(work, loop)
            except RuntimeError:
                work.close()
        elif isinstance(content, Exception):
            self._waiting.pop(number).set_exception(content)
        else:
            self._waiting.pop(number).set_result(content)

    async def _answer(self, number: int, method: Callable[..., Any], arguments: Any) -> None:
        try:
            self._send((number, None, await method(*arguments)))
        except Exception as error:
            self._send((number, None, _portable(error)))


class Worker(Peer):
    """Calls may be made at once. It answers them when it has started."""

    def __init__(self, service: str, *arguments: object) -> None:
        """`service` is MODULE:NAME. Given the peer and the arguments, it opens what is served."""
        paths = os.pathsep.join(filter(None, sys.path))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
        )
        assert self._process.stdin
        assert self._process.stdout
        super().__init__(self._process.stdout, self._process.stdin)
        self._send((service, arguments))
        self.listen()

    def close(self) -> None:
        """It holds nothing that it must save."""
        self._process.kill()
        self._process.wait()
        self.wait_until_lost()
        self._outbox.put(b"")
        self._writer.join()
        self._reading.close()


@contextmanager
def started(size: int, service: str, *arguments: object) -> Iterator[list[Worker]]:
    """Fewer, if the system will start no more."""
    with ExitStack() as stack:
        workers = []
        with suppress(OSError):
            for _ in range(size):
                workers.append(stack.enter_context(closing(Worker(service, *arguments))))
        yield workers


def _portable(error: Exception) -> Exception:
    """A plug-in's own exception may not survive pickling."""
    try:
        return pickle.loads(pickle.dumps(error))  # type: ignore[no-any-return]
    except Exception:
        return RuntimeError(repr(error))


async def _serve() -> None:
    reading, writing = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    service, arguments = pickle.load(reading)
    parent = Peer(reading, writing)
    async with resolve_name(service)(parent, *arguments) as served:
        parent.serve(served)
        parent.listen()
        await asyncio.to_thread(parent.wait_until_lost)


if __name__ == "__main__":
    # Ctrl-C is for the parent, whose end is the worker's too.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(50_000)
    asyncio.run(_serve())
