"""Solves every mixture of a table."""
