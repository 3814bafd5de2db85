"""What a truck's time and distance cost."""

from drayage._model.fields import Amount
from drayage._model.record import Record


class Costs(Record):
    """What a truck's time and distance cost, in the same unit as fixed costs and penalties.

    Pay by the hour is the same rate for `driving`, `waiting` and `service`.
    """

    driving: Amount = 1
    """The cost of a minute of driving. With the default of 1, costs are minutes driven."""
    waiting: Amount = 0
    """The cost of a minute of waiting for a window to open, or of a break. By default waiting is free."""
    km: Amount = 0
    """The cost of a kilometre. The distances are `Travel.km` or, if no times are given, come from the coordinates."""
    service: Amount = 0
    """The cost of a minute of service or of a turn. By default they are free."""
