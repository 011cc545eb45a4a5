"""Starts the command. It imports none of flashpoint beforehand, so Ctrl-C during start-up prints no traceback."""

import atexit
import gc
import sys


def main() -> None:
    # Imports, plugins and tables make many small objects, which the collector would scan over and over.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        from flashpoint.tools import cli

        cli.main()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
