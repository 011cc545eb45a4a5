"""Rewrites the outputs that the manual and the docstrings show, and docs/reference. Read the diff before you commit."""

import os

from manual.examples import PAGES, refreshed_page, refreshed_source, sources_with_examples
from manual.reference import REFERENCE
from support import ROOT


def write(path, text):
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.write_text(text, encoding="utf-8", newline="\n")
        print(f"Rewrote {path.relative_to(ROOT)}")


if __name__ == "__main__":
    os.environ.pop("FLASHPOINT_LIBRARY", None)
    for source in sources_with_examples():
        write(source, refreshed_source(source))
    for page in PAGES:
        write(page, refreshed_page(page))
    for page, generate in REFERENCE.items():
        write(page, generate())
