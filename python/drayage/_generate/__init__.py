"""Synthetic days."""

from drayage._generate.days import generate

__all__ = ["generate"]
