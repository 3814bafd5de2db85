"""A truck that has already left, and the containers that it carries."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from drayage._model.fields import Amount, Given, Id, Items
from drayage._model.record import Record
from drayage._model.request_types import REQUEST_TYPES, Content


class OnBoard(Record):
    """A container on a truck that is under way.

    If its request's type brings such a container, it has been taken, and this truck must serve the request. Otherwise
    the request has been served, and only the hand-in or a street turn is left.
    """

    content: Content
    """What the container is: a loaded "import", a loaded "export", or an "empty"."""
    request: Id
    """The id of the request that it was taken for or came from."""


class UnderWay(Record):
    """The state of a truck that is in the middle of its day. It is free at its `home` from its `start`."""

    load: Items[OnBoard] = ()
    """The containers on board. By default there are none."""
    driven: Amount = 0
    """The minutes of driving since the last break. They count towards `breaks` alone."""

    if TYPE_CHECKING:

        def __init__(self, *, load: Sequence[Given[OnBoard]] = ..., driven: float = ...) -> None: ...


def way_of(content: Content, ways: Sequence[str]) -> tuple[str, bool] | None:
    """The first of a request's types that has such a container, and whether that one is on its way to the stop."""
    having = (code for code in ways if content in (REQUEST_TYPES[code].gives, REQUEST_TYPES[code].gets))
    return next(((code, REQUEST_TYPES[code].gives == content) for code in having), None)
