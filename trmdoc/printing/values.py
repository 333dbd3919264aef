"""Values as Scheme's `write` and `display` print them: (1 2), not (cons 1 (cons 2 '()))."""

from trmdoc.limits import LimitError
from trmdoc.reading.lexemes import spell
from trmdoc.terms.nodes import Char, Const, Lambda, Nil, Pair, Str, Sym, Term, Vector


def write(value: Term, most: int, display: bool = False) -> str:
    """Raises LimitError past `most` characters."""
    texts, length = [], 0
    waiting: list[Term | str] = [value]
    while waiting:
        item = waiting.pop()
        if isinstance(item, Pair | Vector):
            waiting += reversed(_spread(item))
            continue
        texts.append(item if isinstance(item, str) else _atom(item, display))
        length += len(texts[-1])
        if length > most:
            raise LimitError("max_text")
    return "".join(texts)


def _spread(value: Pair | Vector) -> list[Term | str]:
    pieces: list[Term | str] = []
    rest: Term = value
    if isinstance(value, Vector):
        pieces = [piece for item in value.parts for piece in (" ", item)]
        return ["#(", *pieces[1:], ")"]
    while isinstance(rest, Pair):
        pieces += " ", rest.car
        rest = rest.cdr
    if not isinstance(rest, Nil):
        pieces += " . ", rest
    return ["(", *pieces[1:], ")"]


def _atom(value: Term, display: bool) -> str:
    if display and isinstance(value, Str | Char | Sym):
        return value.value
    if isinstance(value, Const):
        return spell(value)
    name = value.title if isinstance(value, Lambda) else value.name
    return f"#<procedure {name}>" if name else "#<procedure>"
