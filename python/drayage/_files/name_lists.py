"""Splits a cell or an option that lists names, as people type them."""

import re
from collections.abc import Callable, Sequence

from drayage._files.cells import is_blank

# The surer separators come first. A plus sign divides only between spaces, because C+E is one driving licence.
SEPARATORS = (r"[;|\r\n]", ",", "/", r"\s(?:and|&|\+)\s")
# pandas saves a column of lists in Python's notation: ['hazmat', 'tank'].
_LIST = re.compile(r"\[(.*)\]|\{(.*)\}", re.DOTALL)


def listed_names(
    text: str, separators: Sequence[str] = SEPARATORS, is_name: Callable[[str], bool] = lambda _: False
) -> list[str]:
    """A space alone does not divide, so a name may have several words. What `is_name` knows is never divided."""
    text = text.strip()
    if not is_name(text) and (listed := _LIST.fullmatch(text)):
        text = re.sub("['\"]", "", listed[1] or listed[2] or "")

    def divided(part: str, level: int) -> list[str]:
        if is_name(part.strip()):
            return [part.strip()]
        if is_blank(part.strip()):
            return []
        if level == len(separators):
            return [part.strip()]
        pieces = re.split(separators[level], part, flags=re.IGNORECASE)
        return [name for piece in pieces for name in divided(piece, level + 1)]

    return divided(text, 0)
