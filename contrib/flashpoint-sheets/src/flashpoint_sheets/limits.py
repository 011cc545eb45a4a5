"""How much is read. A data sheet has 5 to 30 pages, and takes a few hundredths of a second."""

from flashpoint import InputError

MOST_BYTES = 20_000_000
MOST_PAGES = 100
MOST_CHARACTERS = 500_000
MOST_LINES = 20_000
MOST_TABLE_WORDS = 5_000
MOST_INGREDIENTS = 200
MOST_SHEETS = 10
MOST_SECONDS = 20.0


def too_large(what: str) -> InputError:
    return InputError(
        f"It has {what}, which is too much for one data sheet. Give one sheet a file, or paste its section 3.",
        code="file-too-large",
    )


def too_slow() -> InputError:
    return InputError(
        f"It was not read within {MOST_SECONDS:g} seconds. Copy its text into a text file, and give that.",
        code="too-slow",
    )


def damaged() -> InputError:
    return InputError("The PDF is damaged. Download it again, or ask the supplier for a new copy.", code="damaged-pdf")
