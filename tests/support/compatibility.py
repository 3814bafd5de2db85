"""Compares what the product gives now with what an earlier release gave."""

import pytest


def assert_keeps(new, old):
    """Keys may have been added, and floats may differ by rounding."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_keeps(new[key], value)
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_keeps(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-6, abs=1e-9) if isinstance(old, float) else old), (new, old)
