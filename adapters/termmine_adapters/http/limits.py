"""How hard one server may be worked."""

from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Limits:
    """The rate, connections and retries that one server may be given."""

    #: Requests a second, retries included; None is no limit.
    rate: float | None = None
    #: The seconds over which the server counts them.
    period: float = 1.0
    connections: int = 16
    attempts: int = 8
    #: The only kinds of body worth downloading; None is any.
    media_types: tuple[str, ...] | None = None
    #: What to tell the user, once, when the rate holds a run up.
    advice: str = ""
    #: Whether a request waits for a server that seems to be down, rather than failing unsent.
    patient: bool = False

    def scaled(self, share: float) -> "Limits":
        """The limits for one of several processes that share the server."""
        return replace(
            self,
            rate=self.rate and self.rate * share,
            connections=max(1, int(self.connections * share)),
        )
