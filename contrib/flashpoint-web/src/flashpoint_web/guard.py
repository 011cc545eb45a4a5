"""Keeps other sites' pages out: they could otherwise use a visitor's browser to reach this server."""

import ipaddress
import re
from collections.abc import Iterable

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from flashpoint_web.refusal import Refusal

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, names: Iterable[str], *, takes_addresses: bool) -> None:
        self._app, self._takes_addresses = app, takes_addresses
        self._names = {"localhost", *(name.lower() for name in names)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = self._refusal(Headers(scope=scope)) if scope["type"] != "lifespan" else None
        await (JSONResponse(refusal.to_dict(), refusal.status) if refusal else self._app)(scope, receive, with_headers)

    def _refusal(self, headers: Headers) -> Refusal | None:
        host = headers.get("host", "").lower()
        if not self._is_ours(re.sub(r":\d+$", "", host).strip("[]")):
            return Refusal(
                403,
                "host-not-allowed",
                "This server is not known by that Host. Use the address that it printed, or pass --allow-host.",
            )
        if headers.get("origin", f"http://{host}").lower() not in (f"http://{host}", f"https://{host}"):
            return Refusal(403, "origin-not-allowed", "Requests from another Origin are refused.")
        return None

    def _is_ours(self, name: str) -> bool:
        try:
            # Only a name can be pointed at this machine by a stranger.
            return ipaddress.ip_address(name).is_loopback or self._takes_addresses
        except ValueError:
            return name in self._names
