"""A driver's rule for breaks."""

from drayage._model.fields import Amount
from drayage._model.record import Record


class Breaks(Record):
    """A limit on the driving between two breaks.

    A break is taken on arrival at a stop, before its window is looked at, so it can use a wait.
    """

    after: Amount
    """The most minutes of driving without a break."""
    minutes: Amount
    """How long a break lasts. It counts as waiting."""
