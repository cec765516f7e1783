"""What the user has set for the sources."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True, slots=True)
class SourceConfig:
    """`keys`, `rates` and `may_store` go by the kind of source: `brave`, `searxng`, ..."""

    offline: bool = False
    #: Whose pages a search service should prefer: cn, tw or hk.
    region: str | None = None
    #: None keeps nothing on disk.
    cache_dir: Path | None = None
    cache_megabytes: float = 500
    cache_days: float = 30
    record: Path | None = None
    replay: Path | None = None
    #: Seconds that one request may take.
    timeout: float = 10
    #: Requests a second, in place of a source's own figure.
    rates: Mapping[str, float] = field(default_factory=dict)
    #: The part of every rate and connection limit that this process may use.
    rate_share: float = 1.0
    keys: Mapping[str, str] = field(default_factory=dict, repr=False)
    #: Addresses in place of the hosted services' own.
    endpoints: Mapping[str, str] = field(default_factory=dict, repr=False)
    #: Services whose replies the user has the right to keep, although most plans forbid it.
    may_store: tuple[str, ...] = ()
    #: Hosts with private addresses whose pages may be read.
    private_hosts: tuple[str, ...] = ()
    product: str = "TermMine"
    #: The user's e-mail address or URL, which servers see.
    contact: str = ""

    @property
    def user_agent(self) -> str:
        return f"{self.product} ({self.contact})" if self.contact else self.product
