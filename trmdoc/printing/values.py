"""Values as Scheme's `write` and `display` print them: (1 2), not (cons 1 (cons 2 '()))."""

from collections.abc import Callable

from trmdoc.limits import LimitError
from trmdoc.printing.spelling import PLAIN, Spelling
from trmdoc.reading.lexemes import spell
from trmdoc.terms.nodes import (
    Builtin,
    Char,
    Const,
    Lambda,
    Nil,
    Pair,
    Several,
    Str,
    Sym,
    Term,
    Var,
    Vector,
)
from trmdoc.terms.objects import Record

Lookup = Callable[[Term], Term]  # from an object's name to its content; any other value is itself
_CONTAINERS = (Pair, Vector, Record, Several)


def write(
    value: Term,
    most: int,
    display: bool = False,
    lookup: Lookup = lambda x: x,
    spelling: Spelling = PLAIN,
) -> str:
    """Raises LimitError past `most` characters."""
    texts, length = [], 0
    on_cycles = _on_cycles(value, lookup)
    labels: dict[str, int] = {}
    waiting: list[Term | str] = [value]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            text = item
        elif item.name in labels:
            text = f"#{labels[item.name]}#"
        elif isinstance(content := lookup(item), _CONTAINERS):
            pieces = _spread(content, lookup, on_cycles)
            waiting += reversed(
                _as_call(content, pieces, spelling) if spelling.is_teaching else pieces
            )
            text = (
                f"#{labels.setdefault(item.name, len(labels))}=" if item.name in on_cycles else ""
            )
        else:
            text = _as_expression(item, content, spelling) if spelling.is_teaching else ""
            text = text or _atom(item, content, display)
        texts.append(text)
        if (length := length + len(text)) > most:
            raise LimitError("max_text")
    return "".join(texts)


def _on_cycles(value: Term, lookup: Lookup) -> set[str]:
    """The names of the objects that are met again inside themselves."""
    found, is_open = set[str](), dict[str, bool]()
    waiting: list[Term | str] = [value]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            is_open[item] = False
        elif item.name in is_open:
            found.update([item.name] if is_open[item.name] else [])
        elif isinstance(content := lookup(item), _CONTAINERS):
            if item.name:
                is_open[item.name] = True
                waiting.append(item.name)
            waiting += reversed(content.parts)
    return found


def _spread(value: Term, lookup: Lookup, on_cycles: set[str]) -> list[Term | str]:
    if isinstance(value, Record):
        fields = zip(value.of.fields, value.parts[1:], strict=True)
        inside = (piece for field, part in fields for piece in (f" {field.name}: ", part))
        return [f"#<{value.of.noun}", *inside, ">"]
    if not isinstance(value, Pair):
        items = [piece for item in value.parts for piece in (" ", item)][1:]
        return ["#(", *items, ")"] if isinstance(value, Vector) else items
    pieces: list[Term | str] = ["(", value.car]
    rest = value.cdr
    while rest.name not in on_cycles and isinstance(pair := lookup(rest), Pair):
        pieces += " ", pair.car
        rest = pair.cdr
    return [*pieces, ")"] if isinstance(rest, Nil) else [*pieces, " . ", rest, ")"]


def _as_call(value: Term, written: list[Term | str], spelling: Spelling) -> list[Term | str]:
    if isinstance(value, Several):
        return written
    if isinstance(value, Pair) and spelling.abbreviates_lists and " . " not in written:
        return ["(list ", *written[1:]]
    maker, *parts = value.parts if isinstance(value, Record) else (None, *value.parts)
    name = maker.name if maker else "cons" if isinstance(value, Pair) else "vector"
    return [f"({name}", *(piece for part in parts if part for piece in (" ", part)), ")"]


def _as_expression(value: Term, content: Term, spelling: Spelling) -> str:
    if isinstance(value, Nil):
        return spelling.empty
    if isinstance(value, Const):
        return "'" * isinstance(value, Sym) + spelling.constant(value)
    if isinstance(value, Lambda):
        return f"(lambda ({' '.join(value.binds)}) ...)"
    return value.name if isinstance(content, Lambda | Builtin) else ""


def _atom(value: Term, content: Term, display: bool) -> str:
    if display and isinstance(value, Str | Char | Sym):
        return value.value
    if isinstance(value, Const):
        return spell(value)
    if content.object_kind == "promise":
        return "#<promise>"
    name = content.title if isinstance(content, Lambda) and type(value) is not Var else value.name
    return f"#<procedure {name}>" if name else "#<procedure>"
