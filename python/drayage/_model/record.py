"""What every part of a problem or a plan has in common."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError

from drayage._errors import Fault, InputError
from drayage._model.faults import faults_of

FORMAT_VERSION = 1


class Record(BaseModel):
    """An immutable, validated part of a problem or a plan. Bad input raises `InputError` with every fault found."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    if not TYPE_CHECKING:

        def __init__(self, /, **fields: Any) -> None:
            with self._reporting_faults(fields):
                super().__init__(**fields)

        # This mark keeps pydantic from calling `__init__` for nested records, so the outermost reports all faults.
        __init__.__pydantic_base_init__ = True

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Builds a validated record from what `to_dict` gives, or from parsed JSON."""
        with cls._reporting_faults(data):
            return cls.model_validate(data)

    @classmethod
    def _of_valid(cls, **fields: Any) -> Self:
        """Builds a record quickly, unchecked. Every field must be given, in order, as validation would leave it."""
        record = cls.__new__(cls)
        object.__setattr__(record, "__dict__", fields)
        object.__setattr__(record, "__pydantic_fields_set__", set(fields))
        object.__setattr__(record, "__pydantic_extra__", None)
        object.__setattr__(record, "__pydantic_private__", None)
        return record

    def to_dict(self) -> dict[str, Any]:
        """Plain lists, numbers and text, ready for `json.dump`."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        fields = {field.alias or name: getattr(self, name) for name, field in type(self).model_fields.items()}
        return self.from_dict(fields | changes)

    def __eq__(self, other: object) -> bool:
        # The dictionaries are compared, because `==` on a field that is an array gives no single truth value.
        return type(other) is type(self) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((type(self), *(value for value in self.__dict__.values() if isinstance(value, str))))

    def __setstate__(self, state: dict[Any, Any]) -> None:
        super().__setstate__(state)
        # A pickle of an earlier release lacks the fields that have been added since.
        for name, field in type(self).model_fields.items():
            if name not in self.__dict__:
                self.__dict__[name] = field.get_default(call_default_factory=True)
        # NumPy forgets in a pickle that an array was read-only.
        for value in self.__dict__.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self.__copy__()

    @classmethod
    def _screen(cls, data: Mapping[str, Any]) -> None:
        """Raises for data that is not worth validating: too large, or of another version."""

    @classmethod
    def _faults_between_fields(cls, data: Mapping[str, Any]) -> Iterator[Fault]:
        """Faults that involve several fields. It gets the raw data, so it runs even when a field is not valid."""
        return iter(())

    @classmethod
    @contextmanager
    def _reporting_faults(cls, data: Any) -> Iterator[None]:
        faults: list[Fault] = []
        if isinstance(data, Mapping):
            cls._screen(data)
        try:
            yield
        except ValidationError as error:
            faults += faults_of(error, cls, data)
        if isinstance(data, Mapping):
            faults += cls._faults_between_fields(data)
        if faults:
            raise InputError(faults)


def refuse_newer_version(data: Mapping[str, Any]) -> None:
    version = data.get("version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        cause = f"this release of drayage reads format version {FORMAT_VERSION}, and the file is newer; upgrade drayage"
        raise InputError([Fault("version", cause)])
