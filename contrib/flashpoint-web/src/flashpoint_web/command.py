import ipaddress
import logging
import os
import socket
import sys
from pathlib import Path

import click

import flashpoint


@click.command("serve")
@click.option("--port", type=click.IntRange(0, 65535), default=8765, show_default=True, help="0 takes a free one.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--allow-host", metavar="NAME", multiple=True, help="A further name by which the server is reached.")
@click.option("--library", type=click.Path(path_type=Path), metavar="FILE", help="Your components, pairs and tests.")
def serve(port: int, host: str, allow_host: tuple[str, ...], library: Path | None) -> None:
    """A page for the browser, and an HTTP service for other programs.

    \b
    Example:
      flashpoint serve --port 8765
    """
    import uvicorn

    from flashpoint_web.app import application

    if library:
        # So that a fault in it is told now, and not to every request.
        flashpoint.compose([{"name": "water"}], library=library)
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        raise flashpoint.InputError(f"Cannot listen on {host}, port {port} ({error}). Try another --port.") from None
    # Otherwise each answer on a kept connection waits some 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    bound, port = listener.getsockname()[:2]
    is_open = not ipaddress.ip_address(bound).is_loopback
    if is_open:
        print(f"Warning: there is no login. Anyone who can reach {host} can use this server.", file=sys.stderr)
    names = {host, *allow_host, *([socket.gethostname()] if is_open else [])}
    print(f"Open http://{f'[{bound}]' if ':' in bound else bound}:{port}/ in a browser. Ctrl-C stops it.", flush=True)
    # For the workers: they write no cache file, need no threads, and import nothing from the current folder.
    os.environ.update(FLASHPOINT_CACHE_DIR="none", OPENBLAS_NUM_THREADS="1", PYTHONSAFEPATH="1")
    app = application(library, names, takes_addresses=is_open)
    settings = uvicorn.Config(app, log_level="warning", server_header=False, timeout_graceful_shutdown=1)
    server = uvicorn.Server(settings)
    # The requests that Ctrl-C cuts short are no faults.
    logging.getLogger("uvicorn.error").addFilter(lambda record: not server.should_exit)
    server.run([listener])
