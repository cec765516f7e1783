"""A request and its reply, free of any HTTP library."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

#: The headers that parsers read. The rest may hold cookies or account details, and are not kept.
_KEPT_HEADERS = ("content-type", "location", "server-timing", "x-robots-tag")


@dataclass(frozen=True, slots=True)
class Request:
    """A GET, or a POST if there is a `json` body.

    Headers are never stored and are no part of `digest`. Those that carry a key go in `secrets`.
    """

    url: str
    params: Mapping[str, str | int] = field(default_factory=dict)
    json: Mapping[str, Any] | None = None
    headers: Mapping[str, str] = field(default_factory=dict)
    secrets: Mapping[str, str] = field(default_factory=dict, repr=False)

    def public(self) -> dict[str, Any]:
        """What may be written down."""
        parts = {"url": self.url, "params": dict(self.params), "json": self.json}
        return {name: part for name, part in parts.items() if part}

    def digest(self) -> str:
        """The same for any two requests that ask the same thing."""
        return hashlib.sha256(json.dumps(self.public(), sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class Reply:
    """What `url` answered. Header names are in lower case, and `body` is decompressed."""

    url: str
    status: int
    headers: Mapping[str, str] = field(default_factory=dict)
    body: bytes = b""

    @property
    def media_type(self) -> str:
        return self.headers.get("content-type", "").partition(";")[0].strip().lower()

    def json(self) -> Any:
        """The body as JSON. Raises `ValueError` if it is not."""
        return json.loads(self.body.decode("utf-8-sig", "replace"))

    def head(self) -> dict[str, Any]:
        """What may be written down, apart from the body."""
        headers = {name: self.headers[name] for name in _KEPT_HEADERS if name in self.headers}
        return {"url": self.url, "status": self.status, "headers": headers}
