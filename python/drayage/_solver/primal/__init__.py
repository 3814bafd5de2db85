"""Heuristics that use the master to find better plans. Nothing here proves anything about the whole day."""
