"""What an experiment is run with."""

from typing import Annotated

from pydantic import Field

from drayage._model.fields import Amount, Count, Flag, Id, Items, Text
from drayage._model.record import Record

MOST_DAYS = 100


class Design(Record):
    """`days` and `time_limit` default to the thesis' own, or for a `quick` run to far less."""

    quick: Flag = False
    days: Annotated[Count, Field(ge=1, le=MOST_DAYS)] | None = None
    time_limit: Annotated[Amount, Field(gt=0)] | None = None
    seed: Annotated[Count, Field(lt=2**63)] = 0
    processes: Annotated[Count, Field(ge=1, le=61)] = 1
    traffic: Text | None = None
    port: Id | None = None
    service: Amount | None = None
    arc: Items[Id] | None = None

    @property
    def day_count(self) -> int:
        return self.days or (2 if self.quick else 10)

    def seconds(self, when_quick: float) -> float:
        return self.time_limit or float(when_quick if self.quick else 600)
