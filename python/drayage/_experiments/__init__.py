"""The thesis' tables, measured afresh."""
