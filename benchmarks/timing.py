"""Timing two things against each other, and a line of the report."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Result(NamedTuple):
    what: str
    measured: str
    target: str
    is_met: bool | None  # None if it could not be measured


def best_times(*tasks: Callable[[], object], rounds: int) -> list[float]:
    """The fastest time of each. They take turns, so a busy spell slows them alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(rounds):
        for task, its_times in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task()
            its_times.append(time.perf_counter() - start)
    return [min(its_times) for its_times in times]
