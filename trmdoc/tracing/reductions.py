"""The reduction graph: every order of rewriting at once."""

from typing import NamedTuple

from trmdoc.machine.moves import Explorer
from trmdoc.rules.definitions import collect
from trmdoc.terms.canonical import Key
from trmdoc.terms.program import Program
from trmdoc.tracing.settings import Settings


class Edge(NamedTuple):
    source: int
    target: int
    rule: str


class Graph(NamedTuple):
    programs: list[Program]  # the first is the start
    edges: list[Edge]
    values: set[int]
    cut: set[int]  # programs with moves that lead beyond the limit


def reduction_graph(start: Program, settings: Settings, most: int) -> Graph:
    """Programs that differ only in their fresh names are one node. There are at most `most`."""
    explorer = Explorer(settings.setup)
    has_garbage = settings.setup.model.drops_garbage
    gc = settings.gc if has_garbage else "off"

    def key(program: Program) -> Key:
        return explorer.key(program, also=explorer.garbage(program) if has_garbage else ())

    graph = Graph([explorer.settled(start)], [], set(), set())
    numbers = {key(graph.programs[0]): 0}
    for number, program in enumerate(graph.programs):  # it grows as programs are found
        moves = [(move.rule.name, move.program) for move in explorer.moves(program)]
        if gc == "steps" and explorer.garbage(program):
            moves.append((collect.name, explorer.collected(program)))
        if not moves and explorer.is_value(program):
            graph.values.add(number)
        for rule, result in moves:
            after = (
                explorer.settled(result) if gc in ("off", "steps") else explorer.collected(result)
            )
            target = numbers.get(identity := key(after))
            if target is None and len(graph.programs) >= most:
                graph.cut.add(number)
                continue
            if target is None:
                target = numbers[identity] = len(graph.programs)
                graph.programs.append(after)
            if Edge(number, target, rule) not in graph.edges[-len(moves) :]:
                graph.edges.append(Edge(number, target, rule))
    return graph
