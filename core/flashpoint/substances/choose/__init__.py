"""Picks the value to use among those that remain."""
