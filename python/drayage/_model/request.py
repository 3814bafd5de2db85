"""A customer's order."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from drayage._errors import Fault, InputError
from drayage._model.end import Ends, GivenEnds
from drayage._model.faults import suggestion, value_of
from drayage._model.fields import Amount, Count, Flag, FrozenDict, Given, Id, Items, Names, Table, Text, Time
from drayage._model.record import Record
from drayage._model.request_types import REQUEST_TYPES, SHORT_CODES
from drayage._model.risk import Epsilon
from drayage._model.times import not_before

_TYPE_NAMES = [*REQUEST_TYPES, *(name for name, special in SHORT_CODES if not special)]
_CLOSES_TOO_SOON = "the window closes at {}, before it opens at {}"


def _known_type(name: str) -> str:
    if name not in _TYPE_NAMES:
        hint = suggestion(name, _TYPE_NAMES) or f"; the types are {', '.join(_TYPE_NAMES)}"
        raise ValueError(f"unknown type {name!r}{hint}")
    return name


TypeName = Annotated[Text, AfterValidator(_known_type), WithJsonSchema({"enum": _TYPE_NAMES})]


def _short_code(name: Any, special: bool) -> Any:
    """Returns the code for a long name. Anything else is returned as it is, for validation to judge."""
    return SHORT_CODES.get((name, special)) or SHORT_CODES.get((name, False), name) if isinstance(name, str) else name


def _opens_before_closing(window: tuple[float | None, ...]) -> tuple[float | None, ...]:
    if len(window) != 2:
        raise ValueError(f"must have two times, the earliest and the latest, not {len(window)}")
    not_before(window[1], window[0], _CLOSES_TOO_SOON)
    return window


_Window = Annotated[
    Items[Time | None], AfterValidator(_opens_before_closing), Field(json_schema_extra={"minItems": 2, "maxItems": 2})
]
_Windows = Annotated[Items[_Window], Field(json_schema_extra={"minItems": 1})]


def _none_as_empty(ways: Any) -> Any:
    return () if ways is None else ways


class Alternative(Record):
    """Another way to serve a request, such as dropping a container instead of waiting while it is unloaded."""

    type: TypeName
    """What happens at the stop, named as in `Request.type`. It must differ from the request's other ways."""
    service: Amount | None = None
    """Minutes at the stop. None means the request's own `service`."""


class Request(Record):
    """One container to move, or one stop to make."""

    id: Id
    """The name by which plans and messages refer to it. No two requests may share one."""
    site: Id
    """The id of the site where the truck stops. Many requests may share a site."""
    type: TypeName = "VISIT"
    """What happens at the stop: a long name such as `import-live`, or a code such as `DLSWO`. It is kept as the code.
    The default, `VISIT`, moves no container.
    """
    special: Flag | None = Field(default=None, exclude=True)
    """Whether the load is special, so that it never rides with another loaded container. With a long name as `type` it
    selects the special code. None takes the answer from `type`.
    """
    service: Amount = 0
    """Minutes at the stop."""
    earliest: Time | None = None
    """When service may start, in minutes after midnight or as "HH:MM". An early truck waits. None means at any time."""
    latest: Time | None = None
    """When service must have started, in minutes after midnight or as "HH:MM". None means that there is no deadline."""
    demand: Amount = 0
    """What it takes of the truck's `capacity` during its trip, or on a network day its route, in any one unit."""
    size: Annotated[Count, Field(ge=10, le=53)] = 20
    """The container's length in feet, from 10 to 53. One of over 20 ft takes both slots."""
    line: Id | None = None
    """The shipping line that owns the container. An empty serves only a request of the same size, line and
    equipment, and all requests with None count as one line.
    """
    alternatives: Annotated[
        Items[Alternative], BeforeValidator(_none_as_empty, json_schema_input_type=list[Alternative] | None)
    ] = ()
    """Other ways to serve it. The solver picks one way, and by default there is only the request's own."""
    penalty: Amount | None = None
    """The cost of leaving it unserved. None means that it must be served."""
    details: Table[Text] = Field(default_factory=FrozenDict)
    """Texts by name, such as a customer or a booking number. They are carried to the outputs, and bind nothing."""
    needs: Names = ()
    """The skills that its truck must have, such as `["hazmat"]`. They are compared exactly with `Truck.skills`. By
    default any truck will do.
    """
    origin: Ends = None
    """On a network day, where the container that the truck brings is taken: an `End`, a site's id, or a list of those
    from which the solver picks one. An import needs it. For an empty, None means any depot.
    """
    destination: Ends = None
    """On a network day, where the container that the truck leaves with is handed in, in the same forms as `origin`. An
    export needs it. For an empty, None means any depot.
    """
    weight: Amount = 0
    """On a network day, the weight of the loaded container, in the unit of `Truck.max_weight`. An empty weighs nothing.
    """
    windows: _Windows | None = None
    """Several windows, each a pair of `earliest` and `latest`, of which the solver picks one. Either time may be None.
    They take the place of those two fields.
    """
    equipment: Id | None = None
    """The kind of container, such as "reefer". Those with None form a pool of empties of their own."""
    street_turn: Flag = True
    """If False, its empty neither comes from nor goes to another request."""
    epsilon: Epsilon | None = None
    """Under uncertain travel, the accepted chance of missing each of its windows, those of its exchanges included. They
    then stay out of the route's limit. None means that `Risk.epsilon` covers them.
    """

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            id: str,
            site: str,
            type: str = ...,
            special: bool | None = ...,
            service: float = ...,
            earliest: float | str | None = ...,
            latest: float | str | None = ...,
            demand: float = ...,
            size: int = ...,
            line: str | None = ...,
            alternatives: Sequence[Given[Alternative]] | None = ...,
            penalty: float | None = ...,
            details: Mapping[str, str] = ...,
            needs: Sequence[str] | None = ...,
            origin: GivenEnds = ...,
            destination: GivenEnds = ...,
            weight: float = ...,
            windows: Sequence[Sequence[float | str | None]] | None = ...,
            equipment: str | None = ...,
            street_turn: bool = ...,
            epsilon: float | None = ...,
        ) -> None: ...

    def ways(self) -> dict[str, float]:
        """Returns the minutes of service for each type that may serve this request, its own type first."""
        others = {way.type: self.service if way.service is None else way.service for way in self.alternatives}
        return {self.type: self.service, **others}

    def replace(self, **changes: Any) -> Self:
        """Returns a validated copy with some fields changed. Changing `special` changes the codes of its types."""
        if "type" in changes and changes["type"] in REQUEST_TYPES:
            changes.setdefault("special", None)
        elif "special" in changes:
            changes.setdefault("type", REQUEST_TYPES[self.type].long_name)
            ways = [way.replace(type=REQUEST_TYPES[way.type].long_name) for way in self.alternatives]
            changes.setdefault("alternatives", ways)
        return super().replace(**changes)

    @model_validator(mode="before")
    @classmethod
    def _with_short_codes(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        name, special = data.get("type", "VISIT"), data.get("special")
        if special is None:
            special = isinstance(name, str) and name in REQUEST_TYPES and REQUEST_TYPES[name].special
        wanted = special in (True,) if not hasattr(special, "__len__") else False
        data = {**data, "type": _short_code(name, wanted), "special": special}
        if isinstance(data.get("alternatives"), list | tuple):
            data["alternatives"] = [
                {**dict(way), "type": _short_code(value_of(way, "type"), wanted)} if value_of(way, "type") else way
                for way in data["alternatives"]
            ]
        return data

    @field_validator("special")
    @classmethod
    def _agrees_with_type(cls, special: bool, info: ValidationInfo) -> bool:
        code = info.data.get("type")
        if code in REQUEST_TYPES and REQUEST_TYPES[code].special != special:
            raise ValueError(f"contradicts the type {code}, which is {'not ' if special else ''}a special load")
        return special

    @field_validator("latest")
    @classmethod
    def _closes_after_opening(cls, latest: float | None, info: ValidationInfo) -> float | None:
        return not_before(latest, info.data.get("earliest"), _CLOSES_TOO_SOON)

    @field_validator("windows")
    @classmethod
    def _replace_the_one_window(cls, windows: tuple[Any, ...] | None, info: ValidationInfo) -> tuple[Any, ...] | None:
        if windows == ():
            raise ValueError("must list at least one window")
        if windows and any(info.data.get(key) is not None for key in ("earliest", "latest")):
            raise ValueError('takes the place of "earliest" and "latest", so give either it or those')
        return windows

    @field_validator("alternatives")
    @classmethod
    def _differ_in_type(cls, ways: tuple[Alternative, ...], info: ValidationInfo) -> tuple[Alternative, ...]:
        types = [info.data.get("type"), *(way.type for way in ways)]
        faults = [
            Fault(f"[{index}].type", f"{way.type} is already a way to serve this request")
            for index, way in enumerate(ways)
            if way.type in types[: index + 1]
        ]
        if faults:
            raise InputError(faults)
        return ways


def slots_for(size: int) -> int:
    """The slots that a container of this length takes."""
    return 1 if size <= 20 else 2


def windows_of(request: Request) -> list[tuple[float, float]]:
    """Its `windows`, or else its one window. A missing time is infinite."""
    given = request.windows or ((request.earliest, request.latest),)
    return [(-math.inf if opens is None else opens, math.inf if closes is None else closes) for opens, closes in given]
