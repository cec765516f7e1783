"""Which addresses are on the public web, and how a host's addresses are found."""

import asyncio
import ipaddress
import socket
import threading
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import Future
from urllib.parse import urljoin

from termmine_adapters.http.errors import ForbiddenAddressError
from termmine_cache.messages import Reply

Address = ipaddress.IPv4Address | ipaddress.IPv6Address
#: Gives a host name's IP addresses, or raises `OSError`.
Resolver = Callable[[str], Awaitable[Sequence[str]]]

# IPv6 ranges whose last 32 bits are an IPv4 address: compatible, mapped and NAT64.
_CARRY_IPV4 = tuple(map(ipaddress.ip_network, ("::/96", "::ffff:0:0/96", "64:ff9b::/96")))


def literal_address(host: str) -> Address | None:
    """The address that the host spells out, in any form: 127.1 and 0x7f000001 too."""
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        try:
            return ipaddress.IPv4Address(socket.inet_aton(host))
        except (OSError, ValueError):
            return None


def is_public(address: str) -> bool:
    ip = literal_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        if ip.is_site_local:
            return False
        if any(ip in network for network in _CARRY_IPV4):
            ip = ipaddress.IPv4Address(ip.packed[-4:])
        else:
            ip = ip.sixtofour or ip
    return ip is not None and ip.is_global and not ip.is_multicast and not ip.is_reserved


def is_loopback(host: str) -> bool:
    """Whether the host is plainly this machine. No name is looked up."""
    ip = literal_address(host)
    return host == "localhost" if ip is None else ip.is_loopback


def redirect_target(reply: Reply) -> str | None:
    """Where the reply sends us, if it is a redirect."""
    if reply.status not in (301, 302, 303, 307, 308) or "location" not in reply.headers:
        return None
    try:
        return urljoin(reply.url, reply.headers["location"]).partition("#")[0]
    except ValueError:
        raise ForbiddenAddressError("it redirects to a malformed address") from None


async def system_resolver(host: str) -> list[str]:
    """Ask the system, in a thread of its own.

    asyncio's look-ups use threads that are joined at exit, so a silent name server would hold
    the program long after we have given up on it.
    """
    found: Future[list[str]] = Future()
    found.set_running_or_notify_cancel()

    def look_up() -> None:
        try:
            entries = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
            found.set_result([str(entry[4][0]) for entry in entries])
        except (OSError, UnicodeError):
            found.set_exception(socket.gaierror(socket.EAI_NONAME, "name not resolved"))

    threading.Thread(target=look_up, daemon=True).start()
    return await asyncio.wrap_future(found)
