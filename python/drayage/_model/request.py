"""A customer's order."""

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
from drayage._model.faults import suggestion, value_of
from drayage._model.fields import Amount, Count, Flag, FrozenDict, Given, Id, Items, Names, Table, Text, Time, one_of
from drayage._model.record import Record
from drayage._model.request_types import REQUEST_TYPES, SHORT_CODES
from drayage._model.times import not_before

_TYPE_NAMES = [*REQUEST_TYPES, *(name for name, special in SHORT_CODES if not special)]


def _known_type(name: str) -> str:
    if name not in _TYPE_NAMES:
        hint = suggestion(name, _TYPE_NAMES) or f"; the types are {', '.join(_TYPE_NAMES)}"
        raise ValueError(f"unknown type {name!r}{hint}")
    return name


TypeName = Annotated[Text, AfterValidator(_known_type), WithJsonSchema({"enum": _TYPE_NAMES})]


def _short_code(name: Any, special: bool) -> Any:
    """The code for a long name. Anything else is left for validation to judge."""
    return SHORT_CODES.get((name, special)) or SHORT_CODES.get((name, False), name) if isinstance(name, str) else name


def _none_as_empty(ways: Any) -> Any:
    return () if ways is None else ways


class Alternative(Record):
    """Another way to serve a request. Without `service`, the request's own holds."""

    type: TypeName
    service: Amount | None = None


class Request(Record):
    """One container to move, or one stop to make. `type` is kept as the short code, however it was given."""

    id: Id
    site: Id
    type: TypeName = "VISIT"
    special: Flag | None = Field(default=None, exclude=True)
    service: Amount = 0
    earliest: Time | None = None
    latest: Time | None = None
    demand: Amount = 0
    size: Annotated[Count, one_of(20, 40)] = 20
    line: Id | None = None
    alternatives: Annotated[
        Items[Alternative], BeforeValidator(_none_as_empty, json_schema_input_type=list[Alternative] | None)
    ] = ()
    penalty: Amount | None = None
    details: Table[Text] = Field(default_factory=FrozenDict)
    """Free text, such as customer or booking, that is carried to the outputs."""
    needs: Names = ()
    """The skills that its truck must have, such as `["hazmat"]`, spelt exactly alike. By default any truck will do."""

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
        ) -> None: ...

    def ways(self) -> dict[str, float]:
        """The service time of each type that may serve this request, its own type first."""
        others = {way.type: self.service if way.service is None else way.service for way in self.alternatives}
        return {self.type: self.service, **others}

    def replace(self, **changes: Any) -> Self:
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
        return not_before(latest, info.data.get("earliest"), "the window closes at {}, before it opens at {}")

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
