"""What a request may ask for. The README and the OpenAPI description state these."""

JSON_BYTES = 500_000
TABLE_BYTES = 5_000_000
SMALL_TABLE_BYTES = 10_000
"""On the page, a table of this size counts as a mixture, whose workers are already running."""
SHEET_BYTES = 20_000_000
COMPONENTS = 50
PAGE_ROWS = 200
"""In the editor, with the parts of premixes. A data sheet may have as many."""
TESTS = 20
ROWS = 20_000
SECONDS = 20.0
TABLE_SECONDS = 120.0
SHEET_SECONDS = 25.0
CHECK_SECONDS = 60.0
"""For the page's questions. The finding on a sheet takes several estimates, and reformulating takes many."""
WAITING = 32
"""Requests that may wait for a worker."""
WAITING_FILES = 3
