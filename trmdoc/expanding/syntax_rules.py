"""`syntax-rules`: matching a use against the patterns, and filling in a template."""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import TypeAlias

from trmdoc.descent import Descent, descend
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import Expansion
from trmdoc.printing.as_read import DatumPrinter
from trmdoc.printing.layout import flat
from trmdoc.reading import shapes
from trmdoc.reading.data import Alias, Constant, Datum, Group, Name, head_of, names_in
from trmdoc.terms.canonical import term_key

Matched: TypeAlias = "Datum | list[Matched]"  # a list for each ellipsis that a variable is under
Key = tuple[str, object]
Matches = dict[Key, Matched]


def _key(name: Name) -> Key:
    return name.text, name.alias


class SyntaxRules:
    """A macro, from (syntax-rules (literal …) (pattern template) …) in a scope of some depth."""

    def __init__(self, spec: Group, depth: int) -> None:
        first, *rest = shapes.operands(spec, 1)
        self.ellipsis = "..."
        if isinstance(first, Name):
            self.ellipsis = first.text
            first, *rest = shapes.operands(spec, 2)[1:]
        self.literals = {_key(shapes.name(spec, each)) for each in shapes.items(spec, first)}
        self.depth = depth
        self.clauses: list[tuple[Group, Datum]] = []
        for pattern, template in (shapes.items(spec, clause, 2, 2) for clause in rest):
            if not isinstance(pattern, Group) or not pattern.items or pattern.is_vector:
                raise shapes.misshapen(spec, pattern)
            variables = self._variables(_operands(pattern))
            if twice := next((key for key in variables if variables.count(key) > 1), None):
                raise pattern.error(f"The pattern variable {twice[0]} is used twice here.")
            self.clauses.append((pattern, template))

    def __call__(self, use: Group, scopes: Scopes) -> Expansion:
        for pattern, template in self.clauses:
            matches: Matches = {}
            if descend(self._match(_operands(pattern), _operands(use), matches, scopes)):
                result = descend(self._fill(template, matches, {}, use, self.ellipsis))
                written = flat(descend(DatumPrinter({}, [], {}, {}).doc(pattern)))
                return Expansion(
                    result, "macro", "{macro} matches {pattern}.", [head_of(use), written]
                )
        raise use.error(f"This use of {head_of(use)} matches none of its patterns.")

    def _is_ellipsis(self, datum: Datum) -> bool:
        return (
            isinstance(datum, Name)
            and datum.text == self.ellipsis
            and _key(datum) not in self.literals
        )

    def _variables(self, pattern: Datum) -> list[Key]:
        names = (name for name in names_in([pattern]) if name.text not in ("_", self.ellipsis))
        return [key for key in map(_key, names) if key not in self.literals]

    def _match(
        self, pattern: Datum, datum: Datum, matches: Matches, scopes: Scopes
    ) -> Descent[bool]:
        if isinstance(pattern, Constant):
            is_constant = isinstance(datum, Constant)
            return is_constant and term_key(pattern.constant) == term_key(datum.constant)  # type: ignore[attr-defined]
        if isinstance(pattern, Name):
            if _key(pattern) not in self.literals:
                matches.update(dict.fromkeys(self._variables(pattern), datum))
                return True
            meant = scopes.lookup(Alias(pattern, self.depth, pattern.position))
            return (
                isinstance(datum, Name)
                and datum.text == pattern.text
                and scopes.lookup(datum) is meant
            )
        assert isinstance(pattern, Group)
        if not isinstance(datum, Group) or datum.is_vector != pattern.is_vector:
            datum = Group([], datum.position, datum)  # it may still match a dotted tail
        dots = next((i for i, item in enumerate(pattern.items) if self._is_ellipsis(item)), 0)
        fixed = [*pattern.items[: dots - 1], *pattern.items[dots + 1 :]] if dots else pattern.items
        items, spare = list(datum.items), len(datum.items) - len(fixed)
        if spare < 0 or (not pattern.tail and (datum.tail or (spare and not dots))):
            return False
        if dots:
            repeated, runs = pattern.items[dots - 1], [Matches() for _ in range(spare)]
            for item, run in zip(items[dots - 1 :], runs, strict=False):
                if not (yield self._match(repeated, item, run, scopes)):
                    return False
            matches.update({key: [run[key] for run in runs] for key in self._variables(repeated)})
            del items[dots - 1 : dots - 1 + spare]
        for part, item in zip(fixed, items, strict=False):
            if not (yield self._match(part, item, matches, scopes)):
                return False
        rest = _list(items[len(fixed) :], datum.tail, datum)
        return not pattern.tail or bool((yield self._match(pattern.tail, rest, matches, scopes)))

    def _fill(
        self,
        template: Datum,
        matches: Mapping[Key, Matched],
        aliases: dict[Key, Alias],
        use: Group,
        dots: str,
    ) -> Descent[Datum]:
        if isinstance(template, Name):
            if _key(template) not in matches:
                return aliases.setdefault(_key(template), Alias(template, self.depth, use.position))
            if isinstance(matched := matches[_key(template)], list):
                raise template.error(
                    f"{template.text} needs an ellipsis after it, as in its pattern."
                )
            return matched
        if not isinstance(template, Group):
            return template
        if dots and head_of(template) == dots and len(template.items) == 2:  # (... ...) escapes
            return (yield from self._fill(template.items[1], matches, aliases, use, ""))
        items: list[Datum] = []
        for index, part in enumerate(template.items):
            if dots and self._is_ellipsis(part):
                continue
            rounds = [matches]
            for _ in takewhile(self._is_ellipsis, template.items[index + 1 :] if dots else ()):
                rounds = [each for outer in rounds for each in _rounds(part, outer)]
            for each in rounds:
                items.append((yield self._fill(part, each, aliases, use, dots)))  # noqa: PERF401
        if not template.tail:
            return Group(items, use.position, opener=template.opener)
        return _list(items, (yield self._fill(template.tail, matches, aliases, use, dots)), use)


def _operands(form: Group) -> Datum:
    return _list(form.items[1:], form.tail, form)


def _list(items: Sequence[Datum], tail: Datum | None, near: Datum) -> Datum:
    if tail and not items:
        return tail
    if isinstance(tail, Group) and not tail.is_vector:
        return Group([*items, *tail.items], near.position, tail.tail)
    return Group(items, near.position, tail)


def _rounds(repeated: Datum, matches: Mapping[Key, Matched]) -> list[Mapping[Key, Matched]]:
    """What the variables stand for in each repetition of a part of a template."""
    keys = map(_key, names_in([repeated]))
    runs = {key: run for key in keys if isinstance(run := matches.get(key), list)}
    if len({len(run) for run in runs.values()}) != 1:
        fault = (
            "variables that matched different numbers of things"
            if runs
            else "no variable that repeats"
        )
        raise repeated.error(f"An ellipsis follows this, but it has {fault}.")
    return [
        {**matches, **dict(zip(runs, row, strict=True))} for row in zip(*runs.values(), strict=True)
    ]
