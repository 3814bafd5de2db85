"""What a driver's sheet says about an order, beside the action and the window."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from drayage._files.columns import tried
from drayage._files.order_limits import chance
from drayage._model.end import End, listed
from drayage._model.problem import Problem, account_of
from drayage._model.request import Request
from drayage._model.request_types import REQUEST_TYPES
from drayage._model.times import DAY
from drayage._report import words
from drayage._report.call import Call

_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::\d\d)?\s*(?:([ap])\.?m)?", re.IGNORECASE)
_WEIGHT = re.compile(r"weight|\b(?:wt|lbs?|kgs?)\b", re.IGNORECASE)
_STATUS = re.compile("status", re.IGNORECASE)
_YES = {"y", "yes", "true", "1", "x"}
_NO = {"n", "no", "false", "0", "none"}
# The action of a stop says these in its own words.
_PLAIN_WORDS = {
    *(word for action in words.ACTIONS.values() for word in action.split()),
    *(code.casefold() for code in REQUEST_TYPES),
    *("pickup", "return", "delivery", "ft"),
}


class Particular(NamedTuple):
    label: str
    text: str


class Particulars:
    """A carrier's export keeps all its columns in `details`. Those that the plan already shows are left out here.

    That is judged by the value and not by the header alone, because a column may say more than the key that it
    became: 40HC is more than a size, and hazmat matters to a driver even if it bound nothing.
    """

    def __init__(self, problem: Problem) -> None:
        account = account_of(problem)
        self._headers, self._understood = frozenset(account.headers), account.understood
        self._sites = {site.id: site for site in problem.sites}

    def of_call(self, call: Call) -> list[Particular]:
        if call.request is None:
            return []
        return list(self._of(call.request, is_loaded=call.moves_a_load, is_at_site=call.stop.action is None))

    def of_order(self, request: Request) -> list[Particular]:
        return list(self._of(request, is_loaded=True, is_at_site=True))

    def _of(self, request: Request, *, is_loaded: bool, is_at_site: bool) -> Iterator[Particular]:
        details = {key: text for key, text in request.details.items() if text}
        # The carrier's own column of weights is shown in place of ours, as it has the unit.
        weights = {key for key in details if key in self._understood and _WEIGHT.search(key)}
        if request.equipment:
            yield Particular("equipment", request.equipment)
        if is_loaded and request.weight and not weights:
            yield Particular("weight", words.weight(request.weight))
        if request.needs:
            yield Particular("needs", " + ".join(request.needs))
        for key, text in details.items():
            if key in weights:
                is_shown = is_loaded or request.type == "VISIT"
            elif key in self._understood:
                is_shown = self._says_more(request, key, text)
            elif key in self._headers:
                # A column of places counts as carried along if one row could not use it. In the other rows it would
                # name a place that the plan may have spared the driver, by a street turn.
                is_shown = _words_in(text) not in [_words_in(end.site) for end in _ends_of(request)]
            else:
                # The customer's address and contact come from the table of sites, and would mislead at a terminal.
                is_shown = is_at_site or not self._headers
            if is_shown:
                yield Particular(key, text)

    def _says_more(self, request: Request, header: str, text: str) -> bool:
        if _STATUS.search(header) or (request.epsilon and tried(chance, text) == request.epsilon):
            return False
        if text.casefold() in _YES and not _words_in(header).isdisjoint(_words_in(" ".join(request.needs))):
            return False
        ends = _ends_of(request)
        windows = [
            (request.earliest, request.latest),
            *(request.windows or ()),
            *((e.earliest, e.latest) for e in ends),
        ]
        times = {time for window in windows for time in window if time is not None} | {request.service}
        if clocks := _CLOCK.findall(text):
            return not {_minutes(*clock) for clock in clocks} <= {time % DAY // 1 for time in times}
        site = self._sites[request.site]
        numbers = {*times, request.penalty, request.demand, site.lat, site.lon, site.x, site.y} - {None}
        if text.casefold() in _NO or _number(text) in numbers:
            return False
        names = [request.id, request.site, request.line, *(end.site for end in ends)]
        if _words_in(text) in [_words_in(name) for name in names if name]:
            return False
        kind = _words_in(" ".join([str(request.size), request.equipment or "", *request.needs]))
        return not _words_in(text) <= kind | _PLAIN_WORDS


def _ends_of(request: Request) -> list[End]:
    return [*listed(request.origin), *listed(request.destination)]


def _words_in(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))


def _minutes(hours: str, minutes: str, half: str) -> int:
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    return (60 * hour + int(minutes)) % DAY


def _number(text: str) -> float | None:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None
