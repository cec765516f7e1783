"""Recordings: a folder of readable JSON files, one for each request."""

import base64
import json
import re
import uuid
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from termmine_cache.messages import Reply, Request

VERSION = 1


class RecordingError(Exception):
    """A recorded reply is damaged or too new."""


@dataclass(frozen=True, slots=True)
class NoReply:
    """Why a request failed. It is recorded so that a replay fails in the same way."""

    reason: str
    unreachable: bool = False


class Recording:
    """A folder of requests and their outcomes, for `--record` and `--replay`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def save(self, request: Request, outcome: Reply | NoReply) -> None:
        path = self._path(request)
        record: dict[str, Any] = {"version": VERSION, "request": request.public()}
        if isinstance(outcome, Reply):
            record["reply"] = outcome.head() | _readable_body(outcome.body)
        elif path.exists():
            return  # A failure never replaces what an earlier run recorded.
        else:
            record["failure"] = asdict(outcome)
        text = json.dumps(record, ensure_ascii=False, indent=1) + "\n"
        self.folder.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{uuid.uuid4().hex}.part")
        partial.write_bytes(text.encode("utf-8", "backslashreplace"))
        partial.replace(path)

    def load(self, request: Request) -> Reply | NoReply | None:
        """None if the request was not recorded."""
        path = self._path(request)
        try:
            return _outcome(json.loads(path.read_bytes()), path)
        except FileNotFoundError:
            return None
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise RecordingError(f"{path} is not a recorded reply ({error!r})") from error

    def _path(self, request: Request) -> Path:
        host = re.sub(r"[^a-z0-9.-]", "_", urlsplit(request.url).hostname or "")
        return self.folder / f"{host[:60]}-{request.digest()[:16]}.json"


def _readable_body(body: bytes) -> dict[str, Any]:
    try:
        text = body.decode()
    except UnicodeDecodeError:
        return {"base64": base64.b64encode(body).decode()}
    with suppress(ValueError, RecursionError):
        return {"json": json.loads(text)}
    return {"text": text}


def _outcome(record: dict[str, Any], path: Path) -> Reply | NoReply:
    if record["version"] > VERSION:
        raise RecordingError(
            f"{path} has recording format {record['version']}, and this TermMine reads"
            f" format {VERSION}; upgrade it"
        )
    if "failure" in record:
        return NoReply(**record["failure"])
    reply = record["reply"]
    if "base64" in reply:
        body = base64.b64decode(reply["base64"])
    else:
        body = (json.dumps(reply["json"]) if "json" in reply else reply["text"]).encode()
    return Reply(reply["url"], reply["status"], reply["headers"], body)
