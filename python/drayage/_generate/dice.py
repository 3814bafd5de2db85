"""Random choices that a seed fixes for good."""

import random
from collections.abc import Sequence
from typing import TypeVar

_Choice = TypeVar("_Choice")


class Dice(random.Random):
    def draw(self, choices: Sequence[_Choice]) -> _Choice:
        # Only random() gives the same numbers in every version of Python, so choice() is not used.
        return choices[int(self.random() * len(choices))]
