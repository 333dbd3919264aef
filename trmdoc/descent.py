"""Recursion that does not use Python's stack, so that no term is too deep.

Write the function as a generator, put `yield` before each recursive call, and start it with
`descend`.
"""

from collections.abc import Callable, Generator, Iterable
from typing import Any, TypeVar

T = TypeVar("T")
Item = TypeVar("Item")
Descent = Generator[Any, Any, T]


def descend(call: Descent[T]) -> T:
    calls: list[Descent[Any]] = [call]
    result: Any = None
    while calls:
        try:
            calls.append(calls[-1].send(result))
            result = None
        except StopIteration as returned:
            calls.pop()
            result = returned.value
    return result  # type: ignore[no-any-return]


def each(function: Callable[[Item], Descent[T]], items: Iterable[Item]) -> Descent[list[T]]:
    """The recursive `map`: `results = yield from each(function, items)`."""
    results = []
    for item in items:
        results.append((yield function(item)))  # noqa: PERF401 (no yield in a comprehension)
    return results
