"""Asks the data sources who a substance is, and what they know of it."""
