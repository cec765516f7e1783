"""A service's address, as the user wrote it."""

import base64
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, unquote, urlsplit

from termmine_adapters.protocol import SetupError


@dataclass(frozen=True, slots=True)
class Endpoint:
    """A service's address, split into what may be shown and what is secret."""

    #: Without a user, password or query, so that it may be shown and stored.
    url: str
    host: str
    path: str
    #: The address's own query.
    options: dict[str, str] = field(repr=False)
    #: The header for the user and password in the address, if it had them.
    login: dict[str, str] = field(repr=False)

    @classmethod
    def parse(cls, address: str, source: str) -> "Endpoint":
        try:
            parts = urlsplit(address.strip())
            valid = parts.scheme in ("http", "https") and parts.port != 0
        except ValueError:
            valid = False
        if not valid or not parts.hostname:
            raise SetupError(f"the address of {source} must be a URL, such as https://host/path")
        login = {}
        if parts.username:
            pair = unquote(f"{parts.username}:{parts.password or ''}")
            login["Authorization"] = f"Basic {base64.b64encode(pair.encode()).decode()}"
        url = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"
        return cls(url, parts.hostname, parts.path, dict(parse_qsl(parts.query)), login)

    def ending_in(self, last: str) -> str:
        """The URL with that last part, whether or not the user wrote it."""
        return f"{self.url.rstrip('/').removesuffix(f'/{last}')}/{last}"
