"""Turns pydantic's errors into faults that say where and why in the user's terms."""

import difflib
import reprlib
import typing
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from drayage._errors import Fault, InputError, LimitError

_EXPECTED = {
    "bool_type": "true or false",
    "dict_type": "an object with keys",
    "finite_number": "a finite number",
    "float_type": "a number",
    "greater_than": "more than {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "int_type": "a whole number",
    "less_than": "less than {lt:g}",
    "less_than_equal": "at most {le:g}",
    "literal_error": "{expected}",
    "model_type": "an object with keys",
    "string_too_short": "at least one character long",
    "string_type": "text in quotes",
    "string_unicode": "valid Unicode",
    "tuple_type": "a list",
}


def suggestion(word: str, known: Iterable[str]) -> str:
    """The text "; did you mean ...?" with the nearest known word, to end a message. It is empty if none is near."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = difflib.get_close_matches(word.strip().lower()[:100], by_lower_case, n=1)
    return f"; did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""


def value_of(record: Any, key: str) -> Any:
    """A field of a model or of the raw data for one; None if there is no such field."""
    return record.get(key) if isinstance(record, Mapping) else getattr(record, key, None)


def entries_of(data: Mapping[str, Any], key: str) -> Sequence[Any]:
    """A list in raw data. It is empty if the key is missing or holds something else."""
    entries = data.get(key)
    return entries if isinstance(entries, list | tuple) else ()


def place_of(data: Any, path: Sequence[str | int]) -> str:
    """A path into the data, such as "requests[3] (id 'A1').latest"."""
    place = ""
    for step in path:
        if isinstance(step, str):
            place, data = f"{place}.{step}" if place else step, value_of(data, step)
            continue
        data = data[step] if isinstance(data, list | tuple) and step < len(data) else None
        name = value_of(data, "id")
        place += f"[{step}] (id {name!r})" if isinstance(name, str) else f"[{step}]"
    return place


def faults_of(error: ValidationError, model: type[BaseModel], data: Any) -> Iterator[Fault]:
    """Every fault of a failed validation. A `LimitError` among them is raised at once."""
    for details in error.errors(include_url=False):
        place, inner = place_of(data, details["loc"]), details.get("ctx", {}).get("error")
        if not isinstance(inner, InputError):
            yield Fault(place, _cause(details, model))
            continue
        faults = [Fault(joined(place, fault.place), fault.cause) for fault in inner.faults]
        if isinstance(inner, LimitError):
            raise LimitError(faults) from None
        yield from faults


def joined(outer: str, inner: str) -> str:
    """The place `inner` within the place `outer`."""
    return outer + inner if not outer or not inner or inner.startswith("[") else f"{outer}.{inner}"


def _cause(details: ErrorDetails, model: type[BaseModel]) -> str:
    kind, context = details["type"], details.get("ctx", {})
    if kind == "missing":
        return "is required"
    if kind == "value_error":
        return str(context["error"])
    if kind == "extra_forbidden":
        *path, key = details["loc"]
        known = _keys_at(model, path)
        return "unknown key" + (suggestion(str(key), known) or f"; the keys are {', '.join(known)}")
    if kind in _EXPECTED:
        return f"must be {_EXPECTED[kind].format(**context)}, not {shown(details['input'])}"
    return details["msg"]


def shown(value: Any) -> str:
    # Python refuses to print an integer of thousands of digits.
    return "a number this long" if isinstance(value, int) and value.bit_length() > 200 else reprlib.repr(value)


def _keys_at(model: type[BaseModel], path: Sequence[str | int]) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for position, step in enumerate(path):
        if isinstance(step, str) and step in fields:
            inner = next(_models_in(fields[step].annotation), None)
            return _keys_at(inner, path[position + 1 :]) if inner else []
    return list(fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if typing.get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models_in(argument)
