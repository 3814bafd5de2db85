"""Chooses among plans of equal cost, after the search."""
