"""The constraints of section 2.4.2. The numbers are the thesis'."""

from collections.abc import Sequence

import numpy as np

from drayage._model.matrix import Floats
from drayage._solver.runtime.mip import IntegerProgram, Variables
from drayage._thesis.slot_rules import CHANGES, CLOSED_O, CLOSED_S, INITIAL_O, INITIAL_S, SLOTS


def add_routing(model: IntegerProgram, costs: Floats, trucks: int, stops: int) -> tuple[Variables, Variables]:
    """(2.1) to (2.11). Returns x by truck, origin and destination, and y by truck, stop and customer."""
    nodes, is_road = len(costs), np.isfinite(costs)
    x = model.add_variables((trucks, nodes, nodes), is_road, np.where(is_road, costs, 0))  # (2.1), (2.10)
    may_serve = np.ones((stops + 2, nodes))
    may_serve[[0, -1], 1:] = 0  # (2.7), (2.8)
    y = model.add_variables((trucks, stops + 2, nodes), may_serve)  # (2.11)

    model.add_rows((1, x.transpose(1, 0, 2).reshape(nodes, -1)[1:]), least=1, most=1)  # (2.2)
    others = ~np.eye(nodes, dtype=bool)
    entering, leaving = (legs[:, others].reshape(trucks, nodes, -1) for legs in (x.transpose(0, 2, 1), x))
    model.add_rows((1, entering), (-1, leaving), least=0, most=0)  # (2.3)
    model.add_rows((1, x[:, 0]), most=1)  # (2.4)
    model.add_rows((1, y.transpose(0, 2, 1)[:, 1:]), (-1, x[:, 1:]), least=0, most=0)  # (2.5)
    model.add_rows((1, x.reshape(trucks, -1)), most=stops + 1)  # (2.6)
    # As printed, (2.9) also runs over the last stop, which has none after it.
    i, j = (ends[:, None] for ends in np.nonzero(is_road & (np.arange(nodes) > 0)[:, None]))
    model.add_rows((1, y[:, 1:, j]), (-1, y[:, :-1, i]), (-1, x[:, None, i, j]), least=-1)
    return x, y[..., 1:]


def add_slots(model: IntegerProgram, y: Variables, codes: Sequence[str]) -> None:
    """(2.12) to (2.28). `codes` has the type of each customer."""
    # The thesis gives a to f no domain. If one may be negative, (2.26) lets a truck start with three free slots.
    held = model.add_variables((len(SLOTS), *y.shape[:2], 1), upper=2)
    before, after, served = held[:, :, :-1], held[:, :, 1:], y[:, 1:]
    changes = {customer: CHANGES[code] for customer, code in enumerate(codes) if code in CHANGES}

    for customer, change in changes.items():
        serves = served[..., [customer]]
        model.add_rows((1, serves), (-1, before[change.before]), most=0)  # (2.12) to (2.15)
        for slot in change.not_beside:
            most = 1 if slot in (INITIAL_S, CLOSED_S) else 2
            model.add_rows((most, serves), (1, before[slot]), most=most)  # (2.16) to (2.19)
    for slot in range(len(SLOTS)):
        gains = [(change.after == slot) - (change.before == slot) for change in changes.values()]
        terms = (1, before[slot]), (gains, served[..., list(changes)]), (-1, after[slot])
        model.add_rows(*terms, least=0, most=0)  # (2.20) to (2.25)

    first = held[:, :, 0]
    model.add_rows(*((1, first[slot]) for slot in range(CLOSED_O)), least=2, most=2)  # (2.26)
    model.add_rows((1, first[INITIAL_O]), (2, first[INITIAL_S]), most=2)  # (2.27)
    model.add_rows((1, first[[CLOSED_O, CLOSED_S]]), most=0)  # (2.28)
