"""What every method runs on: the state of a search, HiGHS, and the worker thread."""
