"""A study on a Dask cluster: how much does it save to let one truck serve several requests?

    pip install distributed
    python examples/study_on_dask.py [DAYS] [SCHEDULER]

Without the address of a scheduler it starts a cluster on this machine. Every worker needs drayage installed.
"""

import statistics
import sys

from distributed import Client

import drayage


def main(days: int, scheduler: str | None) -> None:
    problems = [drayage.generate(20, empty_pickups=3, empty_drops=3, seed=seed) for seed in range(days)]
    local = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}

    def report(index: int, outcome: drayage.Plan | Exception) -> None:
        print(f"day {index}: {outcome}", file=sys.stderr)

    with Client(scheduler) if scheduler else Client(**local) as client:
        outcomes = drayage.solve_many(problems, executor=client.get_executor(), time_limit=30, progress=report)

    savings = [
        1 - plan.cost / drayage.check(problem, [[request.id] for request in problem.requests]).cost
        for problem, plan in zip(problems, outcomes, strict=True)
        if isinstance(plan, drayage.Plan) and plan.status == "optimal"
    ]
    print(f"{len(savings)} of {days} synthetic days proven")
    if savings:
        print(f"mean saving against one round trip for each order: {statistics.mean(savings):.1%}")


# Workers import this file, and must not start a cluster of their own.
if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100, sys.argv[2] if len(sys.argv) > 2 else None)
