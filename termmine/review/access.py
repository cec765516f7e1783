"""Who may use the server: this machine's own pages and programs, or whoever has the token."""

import secrets
import socket
from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Self

from aiohttp import web

_EVERY_ADDRESS = ("", "0.0.0.0", "::")


@dataclass(frozen=True, slots=True)
class Access:
    """The rule by which the server admits a request."""

    #: The address that the server listens on.
    host: str
    #: None on a loopback address.
    token: str | None = field(repr=False)

    @classmethod
    def for_host(cls, host: str) -> Self:
        return cls(host, None if _is_loopback(host) else secrets.token_urlsafe(24))

    def link(self, port: int) -> str:
        """What to open in a browser."""
        host = socket.gethostname() if self.host in _EVERY_ADDRESS else self.host
        host = f"[{host}]" if ":" in host else host
        return f"http://{host}:{port}/{f'?token={self.token}' if self.token else ''}"

    def check(self, request: web.Request) -> None:
        """Raises the reply to a request that may go no further."""
        if not self._is_own_name(_host_name(request)):
            raise web.HTTPForbidden(text="this server does not answer to that host name")
        if _is_from_another_site(request):
            raise web.HTTPForbidden(text="another site's page may not use this server")
        if self.token is not None:
            _check_token(request, self.token)

    def _is_own_name(self, name: str) -> bool:
        """Any other name may be one that a hostile site has pointed at this address."""
        if self.token is None:
            return _is_loopback(name)
        machine = socket.gethostname().lower()
        names = ("localhost", self.host.lower(), machine, f"{machine}.local")
        return bool(name) and (name in names or _address(name) is not None)


def _address(host: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(host)
    except ValueError:
        return None


def _is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _host_name(request: web.Request) -> str:
    try:
        return request.url.host or ""
    except ValueError:
        return ""


def _is_from_another_site(request: web.Request) -> bool:
    own = f"http://{request.host}"
    if request.headers.get("Origin", own) != own:
        return True
    # A browser sends no Origin for an image or a link. A link to the page itself does no harm.
    site = request.headers.get("Sec-Fetch-Site", "none")
    return site not in ("none", "same-origin") and request.path != "/"


def _check_token(request: web.Request, token: str) -> None:
    def is_token(offered: str) -> bool:
        return offered.isascii() and secrets.compare_digest(offered, token)

    # Browsers share cookies between a host's ports, so two servers need two names.
    cookie = f"termmine-{request.url.port}"
    if request.path == "/" and is_token(request.query.get("token", "")):
        # Redirecting takes the token out of the address bar.
        redirect = web.HTTPSeeOther("/")
        redirect.set_cookie(cookie, token, httponly=True, samesite="Lax")
        raise redirect
    bearer = request.headers.get("Authorization", "").removeprefix("Bearer ")
    if not (is_token(bearer) or is_token(request.cookies.get(cookie, ""))):
        raise web.HTTPUnauthorized(
            text="the token is missing or wrong; open the link that `termmine serve` printed",
            headers={"WWW-Authenticate": "Bearer"},
        )
