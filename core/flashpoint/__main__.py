"""Starts the command. It imports nothing beforehand, so that Ctrl-C during start-up prints no traceback."""

import sys


def main() -> None:
    try:
        from flashpoint.tools import cli

        cli.main()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
