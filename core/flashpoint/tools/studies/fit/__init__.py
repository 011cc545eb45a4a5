"""Fits a model's parameters to measured flash points."""
