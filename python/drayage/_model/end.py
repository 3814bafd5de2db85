"""Where and when a container is taken or handed in, on a network day."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

from pydantic import Field, PlainSerializer, PlainValidator, ValidationInfo, field_validator

from drayage._errors import Fault, InputError
from drayage._model.faults import joined, shown
from drayage._model.fields import Amount, Id, Time
from drayage._model.record import Record
from drayage._model.times import not_before


class End(Record):
    """A place where a container may be taken or handed in, with any appointment, release time or cut-off."""

    site: Id
    """The id of the site. Any site will do: a terminal, a depot or another customer."""
    earliest: Time | None = None
    """When the exchange may start, in minutes after midnight or as "HH:MM". None means whenever the site is open."""
    latest: Time | None = None
    """When the exchange must have started, in minutes after midnight or as "HH:MM". None means until closing time."""
    service: Amount = 0
    """Minutes for this one exchange. The site's `turn` comes on top, once for each call."""

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            site: str,
            earliest: float | str | None = ...,
            latest: float | str | None = ...,
            service: float = ...,
        ) -> None: ...

    @field_validator("latest")
    @classmethod
    def _closes_after_opening(cls, latest: float | None, info: ValidationInfo) -> float | None:
        return not_before(latest, info.data.get("earliest"), "the window closes at {}, before it opens at {}")


GivenEnds: TypeAlias = End | str | Mapping[str, Any] | Sequence[End | str | Mapping[str, Any]] | None
"""What may be passed as an origin or a destination."""


def listed(ends: End | tuple[End, ...] | None) -> tuple[End, ...]:
    """The ends of an origin or a destination, whether it is one end, a list or missing."""
    return () if ends is None else (ends,) if isinstance(ends, End) else ends


def _one_end(value: Any) -> End:
    if isinstance(value, End):
        return value
    if isinstance(value, str) and value:
        return End.from_dict({"site": value})
    if isinstance(value, Mapping):
        return End.from_dict(value)
    raise InputError([Fault("", f'must be the id of a site, or an object with the key "site", not {shown(value)}')])


def _validated(value: Any) -> End | tuple[End, ...] | None:
    if not isinstance(value, list | tuple):
        return None if value is None else _one_end(value)
    if not value:
        raise ValueError("must list at least one end")
    ends, faults = [], []
    for index, entry in enumerate(value):
        try:
            ends.append(_one_end(entry))
        except InputError as error:
            faults += [Fault(joined(f"[{index}]", fault.place), fault.cause) for fault in error.faults]
    if faults:
        raise InputError(faults)
    return tuple(ends)


def _written(ends: End | tuple[End, ...] | None) -> Any:
    if isinstance(ends, End):
        keys = ends.to_dict()
        return ends.site if len(keys) == 1 else keys
    return ends and [_written(end) for end in ends]


# Pydantic cannot see into the validator, so the schema is told that a list may not be empty.
_ListOfEnds = Annotated[list[Id | End], Field(min_length=1)]
Ends = Annotated[
    End | tuple[End, ...] | None,
    PlainValidator(_validated, json_schema_input_type=Id | End | _ListOfEnds | None),
    PlainSerializer(_written),
]
