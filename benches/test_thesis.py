"""The thesis' methods, in processor time. For enumeration, `extra_info` has the routes listed a second."""

import math
import threading
import time

import pytest

import drayage
from drayage import _core
from drayage._limits import MAX_KEPT_ROUTES
from drayage._solver.compiled import Compiled
from drayage._thesis.baseline import AS_PUBLISHED
from drayage._thesis.route_tree import RouteTree
from drayage._thesis.slot_rules import TYPES
from drayage.thesis import count_routes

pytestmark = pytest.mark.benchmark(timer=time.process_time)


@pytest.mark.parametrize(("requests", "pickups", "drops"), [(20, 4, 3), (30, 3, 3), (60, 2, 2)])
def test_listing_routes(benchmark, requests, pickups, drops):
    day = drayage.generate(requests, empty_pickups=pickups, empty_drops=drops)
    tree = RouteTree(Compiled(day, None, AS_PUBLISHED), None, None)
    _, routes, _, _ = benchmark.pedantic(tree.core.list, (MAX_KEPT_ROUTES, _core.Deadline(math.inf)), rounds=3)
    if benchmark.stats:
        benchmark.extra_info["routes_a_second"] = rate = routes / benchmark.stats["min"]
        print(f"\n{routes:,} routes at {rate / 1e6:.1f} million a second")


@pytest.mark.parametrize("method", ["thesis-enumeration", "thesis-branch-and-price"])
def test_solving_thirty_requests(benchmark, method):
    day = drayage.generate(30, empty_pickups=3, empty_drops=3)
    benchmark.pedantic(drayage.solve, (day,), {"method": method}, rounds=1)


@pytest.mark.parametrize("by", ["cancel", "time_limit"])
@pytest.mark.parametrize(("requests", "seconds"), [(4, 0.2), (10, 0.1), (10, 4), (20, 0.01), (20, 1), (20, 5)])
def test_the_node_arc_model_stops_within_a_second(requests, seconds, by):
    day, cancel = drayage.generate(requests, seed=1), threading.Event()
    timer = threading.Timer(seconds, cancel.set)
    limit = {"cancel": cancel} if by == "cancel" else {"time_limit": seconds}
    started = time.monotonic()
    timer.start()
    drayage.solve(day, method="thesis-node-arc", **limit)
    late = time.monotonic() - started - seconds
    timer.cancel()
    print(f"\n{late:.3f} s late")
    assert late < 1


def test_counting_fifty_of_each_type_with_no_limit_on_stops(benchmark):
    benchmark.pedantic(count_routes, (dict.fromkeys(TYPES, 50),), rounds=3)
