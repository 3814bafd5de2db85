"""Generates the API reference from the docstrings."""
