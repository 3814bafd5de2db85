"""The day under way: what is done by a given time, what is left, and the whole day put together again."""
