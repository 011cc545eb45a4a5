"""Runs the manual's examples, and generates its reference. `tests/refresh_manual.py` writes what they give."""
