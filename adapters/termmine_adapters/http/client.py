"""The HTTP client: one attempt at one request, with caps on size and time and an address guard."""

import asyncio
import os
import socket
import urllib.request
import zlib
from collections.abc import Awaitable, Callable, Collection
from typing import Self

import aiohttp
from aiohttp.abc import AbstractResolver, ResolveResult
from yarl import URL

from termmine_adapters.http.addresses import (
    Resolver,
    is_loopback,
    is_public,
    literal_address,
    system_resolver,
)
from termmine_adapters.http.errors import (
    FetchError,
    ForbiddenAddressError,
    TooLargeError,
    TransientError,
    UnreachableError,
)
from termmine_cache.messages import Reply, Request

MAX_BYTES = 10_000_000
#: A shorter key could be an ordinary word of the reply.
_SHORTEST_KEY = 8


class HttpClient:
    """Sends requests. It follows no redirect: send `redirect_target(reply)` to follow one.

    A host with a private or loopback address is refused, unless `allow_private` is True or names
    it. The addresses that are checked are the ones connected to, so a name that changes its
    answer gains nothing. Callers bound how many requests they send at once.
    """

    def __init__(
        self,
        user_agent: str,
        *,
        allow_private: bool | Collection[str] = False,
        resolver: Resolver = system_resolver,
        timeout: float = 30,
    ) -> None:
        self._allow_private = allow_private
        self._resolver = resolver
        self._timeout = timeout
        self._proxies = urllib.request.getproxies()
        self._proxy_hosts: set[str | None] = set()
        self._session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0, resolver=_Lookup(self._connectable)),
            headers={"User-Agent": user_agent, "Accept-Encoding": "gzip"},
            cookie_jar=aiohttp.DummyCookieJar(),
            auto_decompress=False,
            middlewares=(_no_hidden_retry,),
        )

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        await self._session.close()

    async def send(
        self,
        request: Request,
        *,
        max_bytes: int = MAX_BYTES,
        media_types: Collection[str] | None = None,
        connect_timeout: float | None = None,
    ) -> Reply:
        """The reply, whatever its status. Raises a `FetchError` if there is no whole reply.

        A body that is declared to be of none of `media_types` is not downloaded.
        """
        url = _web_url(request)
        connect = aiohttp.ClientTimeout(connect=connect_timeout or self._timeout / 2)
        try:
            async with (
                asyncio.timeout(self._timeout),
                self._session.request(
                    "GET" if request.json is None else "POST",
                    url,
                    json=request.json,
                    headers={**request.headers, **request.secrets},
                    allow_redirects=False,
                    proxy=await self._route(url),
                    timeout=connect,
                ) as response,
            ):
                headers = {name.lower(): value for name, value in response.headers.items()}
                head = Reply(str(url) if request.params else request.url, response.status, headers)
                if media_types is not None and head.media_type not in ("", *media_types):
                    return head
                body = _without_secrets(await _body(response, max_bytes), request)
                return Reply(head.url, head.status, headers, body)
        except (aiohttp.ClientError, OSError, ValueError) as error:
            raise self._explain(error, url) from error

    async def _route(self, url: URL) -> str | None:
        """The proxy to use, if any. Checks the hosts that the resolver will never be asked for."""
        host = url.raw_host or ""
        proxy = self._proxies.get(url.scheme)
        if proxy and (is_loopback(host) or urllib.request.proxy_bypass(host)):
            proxy = None
        if proxy or _is_numeric(host) or host in self._proxy_hosts:
            await self._check(host)
        if proxy:
            proxy = proxy if "://" in proxy else f"http://{proxy}"
            self._proxy_hosts.add(URL(proxy).raw_host)
        return proxy

    async def _check(self, host: str) -> None:
        if not self._may_be_private(host):
            _require_public(host, [host] if _is_numeric(host) else await self._resolver(host))

    async def _connectable(self, host: str) -> Collection[str]:
        addresses = await self._resolver(host)
        if not self._may_be_private(host) and host not in self._proxy_hosts:
            _require_public(host, addresses)
        return addresses

    def _may_be_private(self, host: str) -> bool:
        allowed = self._allow_private
        return allowed if isinstance(allowed, bool) else host in allowed

    def _explain(self, error: Exception, url: URL) -> FetchError:
        """aiohttp's own messages may quote a whole URL, or a proxy's password."""
        host = url.host_port_subcomponent
        match error:
            case aiohttp.ClientConnectorDNSError() | socket.gaierror():
                return UnreachableError(f"cannot reach {host} (name not resolved)")
            case aiohttp.ClientSSLError():
                return UnreachableError(f"cannot reach {host} (TLS failed: {error.os_error})")
            case aiohttp.ClientProxyConnectionError() | aiohttp.ClientHttpProxyError():
                return UnreachableError(f"cannot reach {host} through the proxy")
            case aiohttp.ClientConnectorError():
                cause = os.strerror(error.errno).lower() if error.errno else "no connection"
                return UnreachableError(f"cannot reach {host} ({cause})")
            case aiohttp.ConnectionTimeoutError():
                return UnreachableError(f"cannot reach {host} (timed out)")
            case TimeoutError():
                return TransientError(f"no whole reply in {self._timeout:g} s")
            case ValueError():
                return FetchError("the request's address, proxy or headers are malformed")
        return TransientError("the reply was cut off")


def decompress(data: bytes, max_bytes: int) -> bytes:
    """Undo gzip or zlib without ever holding more than `max_bytes` of the result."""
    inflater = zlib.decompressobj(wbits=zlib.MAX_WBITS | 32)
    try:
        plain = inflater.decompress(data, max_bytes + 1)
    except zlib.error as error:
        raise TransientError("the reply's compression is damaged") from error
    _require_size(len(plain), max_bytes)
    if not inflater.eof:
        raise TransientError("the reply was cut off")
    return plain


async def _body(response: aiohttp.ClientResponse, max_bytes: int) -> bytes:
    data = bytearray()
    async for chunk in response.content.iter_any():
        data += chunk
        _require_size(max(len(data), response.content_length or 0), max_bytes)
    encoding = response.headers.get("Content-Encoding", "").strip().lower()
    if data and encoding in ("gzip", "x-gzip", "deflate"):
        return decompress(bytes(data), max_bytes)
    if data and encoding in ("br", "zstd", "compress"):
        raise FetchError(f"the reply is compressed with {encoding}, which was not asked for")
    return bytes(data)


def _without_secrets(body: bytes, request: Request) -> bytes:
    """Some services quote the key back, and replies are shown, cached and recorded."""
    for header in request.secrets.values():
        key = header.rpartition(" ")[2].encode()
        if len(key) >= _SHORTEST_KEY:
            body = body.replace(key, b"[key]")
    return body


def _require_size(size: int, max_bytes: int) -> None:
    if size > max_bytes:
        raise TooLargeError(f"the reply is over {max_bytes:,} bytes")


def _is_numeric(host: str) -> bool:
    """aiohttp takes such a host for an address, valid or not, and skips the resolver."""
    return ":" in host or host.replace(".", "").isdigit() or literal_address(host) is not None


def _require_public(host: str, addresses: Collection[str]) -> None:
    if not all(map(is_public, addresses)):
        raise ForbiddenAddressError(f"{host} has a private or loopback address")


def _web_url(request: Request) -> URL:
    try:
        url = URL(request.url).extend_query(request.params)
        if url.scheme in ("http", "https") and url.host:
            return url
    except ValueError:
        pass
    raise ForbiddenAddressError("not an http or https address")


async def _no_hidden_retry(
    request: aiohttp.ClientRequest, handler: aiohttp.ClientHandlerType
) -> aiohttp.ClientResponse:
    """aiohttp would send a GET again on a dropped connection, unseen by the pacer."""
    try:
        return await handler(request)
    except aiohttp.ClientConnectorError:
        raise
    except (aiohttp.ServerDisconnectedError, aiohttp.ClientOSError) as error:
        raise TransientError("the server dropped the connection") from error


class _Lookup(AbstractResolver):
    """A plain function as aiohttp's resolver."""

    def __init__(self, addresses_of: Callable[[str], Awaitable[Collection[str]]]) -> None:
        self._addresses_of = addresses_of

    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        return [
            ResolveResult(
                hostname=host,
                host=address,
                port=port,
                family=socket.AF_INET6 if ":" in address else socket.AF_INET,
                proto=0,
                flags=socket.AI_NUMERICHOST | socket.AI_NUMERICSERV,
            )
            for address in await self._addresses_of(host)
        ]

    async def close(self) -> None:
        """There is nothing to release."""
