"""The customers and the traffic of chapters 3 and 4, and days that differ only in their windows."""

import hashlib
import random
from typing import NamedTuple

import numpy as np

from drayage._errors import Fault, InputError
from drayage._experiments.design import Design
from drayage._experiments.synthetic_traffic import SITES, synthetic_observations
from drayage._files.observation_file import observed_places
from drayage._io.source import as_path
from drayage._model.faults import suggestion
from drayage._model.normal_law import normal_law_of
from drayage._model.observations import Observations
from drayage._model.periods import has_road
from drayage._model.problem import Problem

RUSH_HOUR = 15 * 60
_START = 8 * 60
_HOUR = 60
_OPENINGS = [_START + hour * _HOUR for hour in range(8)]
# Standard deviations that leave a risk below 0.01, the least epsilon of the tables.
_MARGIN = 2.33


class Region(NamedTuple):
    problem: Problem
    """Without windows. The port is the first site."""
    description: str
    fingerprint: str

    def day(self, seed: int) -> Problem:
        """Each window opens on a random hour. As in the thesis, hours that would leave no plan are not drawn."""
        generator, arrivals = random.Random(f"windows {seed}"), self._safe_arrivals()
        requests = []
        for request, arrival in zip(self.problem.requests, arrivals, strict=True):
            hours = [opening for opening in _OPENINGS if arrival <= opening + _HOUR] or _OPENINGS[-1:]
            opening = hours[int(generator.random() * len(hours))]
            requests.append(request.replace(earliest=opening, latest=opening + _HOUR))
        return self.problem.replace(requests=requests)

    def _safe_arrivals(self) -> list[float]:
        """Of a truck that drives straight to each customer, whether the hour of its start holds or the rush hour."""
        laws = [normal_law_of(self.problem.travel.replace(at=at, correlated=False)) for at in (_START, RUSH_HOUR)]
        legs = [law.means[0, 0, 1:] + _MARGIN * np.sqrt(law.variances[0, 0, 1:]) for law in laws]
        return list(_START + np.max(legs, axis=0))


def region_of(design: Design) -> Region:
    if design.traffic is None:
        names = [f"S{number:02}" for number in range(SITES)]
        if design.port is not None:
            raise InputError([Fault("port", "needs --traffic; the port of the synthetic traffic is fixed")])
        problem = _visits(names, synthetic_observations(design.seed))
    else:
        problem = _visits(_site_names(design.traffic, design.port), design.traffic)
    observations = problem.travel.observations
    assert isinstance(observations, Observations)
    means = normal_law_of(problem.travel.replace(at=RUSH_HOUR)).means
    leg = float(means[has_road(means)].mean())
    # The thesis has legs of an hour and no service. Shorter legs alone would make for far longer routes.
    service = max(round(_HOUR - leg), 0) if design.service is None else design.service
    problem = problem.replace(requests=[request.replace(service=service) for request in problem.requests])
    description = (
        f"{'Observed' if design.traffic else 'Synthetic'} traffic: {len(problem.requests)} customers, "
        f"{len(observations.minutes)} days, a mean leg of {leg:.0f} minutes at 15:00, {service:g} minutes at each stop."
    )
    content = repr((observations.starts, float(service))).encode() + observations.minutes.tobytes()
    return Region(problem, description, hashlib.sha256(content).hexdigest()[:16])


def _visits(sites: list[str], observations: Observations | str) -> Problem:
    return Problem.from_dict(
        {
            "port": sites[0],
            "sites": [{"id": site} for site in sites],
            "requests": [{"id": site, "site": site} for site in sites[1:]],
            "fleet": [{"start": _START}],
            "costs": {"driving": 1, "waiting": 0.5},
            "travel": {"observations": observations},
        }
    )


def _site_names(path: str, port: str | None) -> list[str]:
    """The port first: by default the first origin in the file."""
    names = observed_places(as_path(path, "traffic"))
    if len(names) < 2:
        raise InputError([Fault(path, "needs a port and at least one other site")])
    if port is not None and port not in names:
        raise InputError([Fault("port", f"{port!r} is not a site of {path}{suggestion(port, names)}")])
    return sorted(names, key=lambda name: name != port)
