"""How each term is written: terms to the boxes that `layout.py` sets."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from trmdoc.descent import Descent, descend
from trmdoc.printing.layout import Box, Doc, Token, flat, with_commas
from trmdoc.printing.spelling import PLAIN, Spelling
from trmdoc.reading.algebra import OPERATORS
from trmdoc.reading.data import CLOSERS
from trmdoc.reading.lexemes import STRING, spell_symbol
from trmdoc.terms.names import stem
from trmdoc.terms.nodes import (
    App,
    Binder,
    Binding,
    Body,
    Builtin,
    Const,
    Define,
    Elided,
    Foreign,
    ImplicitBegin,
    Lambda,
    Marked,
    Nil,
    Pair,
    QuotedPair,
    Str,
    Sym,
    Term,
    Var,
)
from trmdoc.terms.special_forms import FORMS, form_of
from trmdoc.terms.teaching import Result, Unwritten

_MOST_REMEMBERED = 1_000_000  # parts
_PIECE = re.compile(rf"(?s){STRING}|#\\.|#\{{.*?\}}#|.")
ELLIPSIS = Token("…", "comment")


def keyword_box(keyword: str, *items: Doc) -> Box:
    return Box([_keyword(keyword), *items], header=FORMS[keyword].header)


@cache
def _keyword(keyword: str) -> Token:
    return Token(keyword, "keyword")


@lru_cache(maxsize=4096)
def _variable(name: str) -> Token:
    return Token(spell_symbol(name))


def constant_token(constant: Const, spelling: Spelling = PLAIN) -> Token:
    return Token(spelling.constant(constant), "string" if isinstance(constant, Str) else "literal")


def parameter_list(procedure: Lambda, *before: Doc) -> Doc:
    names: list[Doc] = [*before, *map(_variable, procedure.binds)]
    if not procedure.variadic:
        return Box(names)
    return names[0] if len(names) == 1 else Box([*names[:-1], Token("."), names[-1]])


def _cut(text: str, most: int) -> str:
    """The start of a text, with every bracket that it opens closed."""
    kept, closers = "", list[str]()
    opened: list[str] = []
    for piece in _PIECE.finditer(text):
        if piece.end() > most:
            break
        if piece[0] == " " or (not kept.endswith(" ") and piece[0] in CLOSERS):
            kept, closers = text[: piece.end()], opened + [piece[0]] * (piece[0] != " ")
        if piece[0] in CLOSERS:
            opened.append(piece[0])
        elif piece[0] in (")", "]"):
            opened.pop()
    if not closers:
        return text[:most] + "…"
    return f"{kept}…{''.join(map(CLOSERS.__getitem__, reversed(closers)))}"


def _quoted(datum: Term, spelling: Spelling) -> Descent[Doc]:
    if isinstance(datum, Const):
        return constant_token(datum, spelling)
    items: list[Doc] = []
    while isinstance(datum, Pair):
        items.append((yield _quoted(datum.car, spelling)))
        datum = datum.cdr
    return Box(
        items if isinstance(datum, Nil) else [*items, Token("."), (yield _quoted(datum, spelling))]
    )


class Printer:
    """Prints terms as Scheme. It remembers each, because rows share most of their subterms."""

    def __init__(self, spelling: Spelling = PLAIN) -> None:
        self.spelling = spelling
        self._known: dict[Term, Doc] = {}
        self._forgot_at = 0
        self.effort = 0  # how many parts have been put into boxes

    def doc(self, term: Term) -> Doc:
        if self.effort - self._forgot_at > _MOST_REMEMBERED:
            self._known, self._forgot_at = {}, self.effort
        return self._known.get(term) or descend(self.part(term))

    def text(self, term: Term) -> str:
        return flat(self.doc(term))

    def brief(self, term: Term, most: int = 32) -> str:
        """Short enough to quote in a sentence."""
        if isinstance(term, Lambda) and self.doc(term).width > most:
            text = flat(keyword_box("lambda", parameter_list(term), ELLIPSIS))
        else:
            text = self.text(term)
        return text if len(text) <= most else min(text, _cut(text, most), key=len)

    def part(self, term: Term) -> Descent[Doc]:
        if term not in self._known:
            written = term if type(term) is QuotedPair else term.as_written()
            self.effort += len(written.parts)
            self._known[term] = yield from self._new_doc(written)
        return self._known[term]

    def docs(self, terms: Sequence[Term]) -> Descent[list[Doc]]:
        known = self._known
        for term in terms:
            if term not in known:
                yield self.part(term)
        return [known[term] for term in terms]

    def _new_doc(self, term: Term) -> Descent[Doc]:
        match term:
            case App() | Foreign():
                return Box((yield from self.docs(term.parts)))
            case Marked():
                return Box((yield from self.docs(term.parts)), "", "", mark=term.mark)
            case Unwritten():
                return Token("")
            case Var():
                return _variable(term.name)
            case Builtin():
                return Token(term.name, "builtin")
            case Nil():
                return Token(self.spelling.empty, "literal")
            case Sym():
                return Token("'" + self.spelling.constant(term), "literal")
            case Const():
                return constant_token(term, self.spelling)
            case Result():
                return (yield from self.part(term.init))
            case QuotedPair():
                return Box([(yield _quoted(term, self.spelling.in_data))], "'", "")
            case Elided(parts=[inner]):
                return Box([(yield self.part(inner))], "… ", " …")
            case Elided():
                return ELLIPSIS
            case Binding():
                return Box([_variable(term.variable), (yield self.part(term.parts[0]))])
        syntax = form_of(type(term))
        items = syntax.printed(self, term) if syntax.printed else self.docs(term.parts)
        return Box([_keyword(syntax.keyword), *(yield from items)], header=syntax.header)

    def definition(self, name: str, init: Term) -> Descent[list[Doc]]:
        """What follows the keyword."""
        if isinstance(init, Lambda) and init.shorthand and stem(init.title) == stem(name):
            return [parameter_list(init, _variable(name)), *(yield from self.body(init.body))]
        return [_variable(name), (yield self.part(init))]

    def definitions(self, binder: Binder) -> Descent[list[Doc]]:
        docs: list[Doc] = []
        for name, init in zip(binder.binds, binder.parts, strict=False):
            docs.append(keyword_box("define", *(yield self.definition(name, init))))
        return docs

    def body(self, body: Term) -> Descent[list[Doc]]:
        docs: list[Doc] = []
        if isinstance(body, Body):
            docs, body = (yield from self.definitions(body)), body.body
        expressions = body.parts if isinstance(body, ImplicitBegin) else (body,)
        return docs + (yield from self.docs(expressions))


class AlgebraPrinter(Printer):
    """Prints terms as fully parenthesised infix algebra."""

    def _new_doc(self, term: Term) -> Descent[Doc]:
        if isinstance(term, Define):
            name, init = Token(term.variable), term.init
            left: Doc = name
            if isinstance(init, Lambda):
                left, init = _call(name, [Token(x) for x in init.binds]), init.body
            return Box([left, Token("=", "keyword"), (yield self.part(init))], "", "", header=2)
        if not isinstance(term, App):
            return (yield from super()._new_doc(term))
        operator, *operands = yield from self.docs(term.parts)
        if term.parts[0].name not in OPERATORS:
            return _call(operator, operands)
        if len(operands) == 1:  # -(3) is a negation still to be done; -3 is its result
            return Box(operands, "-(", ")")
        return Box([operands[0], Box([operator, operands[1]], "", "", header=2)])


def _call(operator: Doc, operands: Sequence[Doc]) -> Doc:
    name = flat(operator)
    # A number needs brackets to be read as an operator, and a highlight covers the whole call.
    opener = f"({name})(" if name[0] in "-.0123456789" else f"{name}("
    return Box(
        with_commas(operands), opener, mark=operator.mark if isinstance(operator, Box) else ""
    )


PRINTERS: dict[str, type[Printer]] = {"scheme": Printer, "algebra": AlgebraPrinter}
