"""The kinds of value that problems and plans are made of."""

from collections.abc import Mapping
from typing import Annotated, Any, NoReturn, TypeAlias, TypeVar

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, GetPydanticSchema, WithJsonSchema

from drayage._limits import MAX_NUMBER
from drayage._model.faults import shown
from drayage._model.times import CLOCK_TIME, parse_time

_Value = TypeVar("_Value")


def _plain_number(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _whole_number(value: Any) -> Any:
    value = _plain_number(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _minutes(value: Any) -> Any:
    return parse_time(value) if isinstance(value, str) else _plain_number(value)


def _in_order(value: Any) -> Any:
    # A set has no order, and a generator would be used up before its entries are compared with each other.
    if not isinstance(value, list | tuple):
        raise ValueError(f"must be a list, not {type(value).__name__}")
    return value


def _names(value: Any) -> Any:
    if isinstance(value, str):
        raise ValueError(f'must be a list, such as ["hazmat"], not the text {shown(value)}')
    return () if value is None else _in_order(value)


def one_of(*allowed: int) -> GetPydanticSchema:
    """Restricts a whole number to these values. A `Literal` cannot do that, because it would take `true` for 1."""

    def validate(value: int) -> int:
        if value not in allowed:
            raise ValueError(f"must be {' or '.join(map(str, allowed))}, not {shown(value)}")
        return value

    return GetPydanticSchema(AfterValidator(validate).__get_pydantic_core_schema__, lambda *_: {"enum": list(allowed)})


class FrozenDict(dict[str, _Value]):
    """A dictionary that cannot change, and that pickles, unlike `types.MappingProxyType`."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("this mapping is read-only")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


# min_length=0 makes pydantic decode the text, and so refuse half a surrogate pair, which no output could write.
Text = Annotated[str, Field(strict=True, min_length=0)]
Id = Annotated[str, Field(strict=True, min_length=1)]
Flag = Annotated[bool, Field(strict=True), BeforeValidator(_plain_number)]
Real = Annotated[float, Field(strict=True, allow_inf_nan=False), BeforeValidator(_plain_number)]
Amount = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=MAX_NUMBER), BeforeValidator(_plain_number)]
Count = Annotated[int, Field(strict=True, ge=0), BeforeValidator(_whole_number)]
Time = Annotated[
    float,
    Field(strict=True, allow_inf_nan=False, ge=0, le=MAX_NUMBER),
    BeforeValidator(_minutes),
    WithJsonSchema({"type": ["number", "string"], "minimum": 0, "pattern": rf"^\s*{CLOCK_TIME.pattern}\s*$"}),
]
Items = Annotated[tuple[_Value, ...], BeforeValidator(_in_order)]
Names = Annotated[tuple[Id, ...], BeforeValidator(_names, json_schema_input_type=list[Id] | None)]
Table = Annotated[Mapping[Text, _Value], AfterValidator(FrozenDict)]
Given: TypeAlias = _Value | Mapping[str, Any]
"""A record, or the dictionary for one. Records that accept this spell out `__init__`, so that type checkers do too."""
