"""What a request may ask for. The README and the OpenAPI description state these."""

JSON_BYTES = 500_000
TABLE_BYTES = 5_000_000
COMPONENTS = 50
TESTS = 20
ROWS = 20_000
SECONDS = 20.0
TABLE_SECONDS = 120.0
WAITING = 32
"""Requests that may wait for a worker."""
WAITING_FILES = 3
