"""Rebuilds coefficients.json: python -m flashpoint_structure.training --help"""
