"""The cache of the built-in sources."""

from pathlib import Path

from flashpoint.plugin import Cache

cached = Cache(Path(__file__).parent, ["chemicals", "thermo"]).get
