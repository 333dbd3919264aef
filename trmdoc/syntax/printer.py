"""How each term is written: terms to the boxes that `layout.py` sets."""

from collections.abc import Sequence

from trmdoc.syntax.algebra import OPERATORS
from trmdoc.syntax.data import CLOSERS
from trmdoc.syntax.descent import Descent, descend
from trmdoc.syntax.layout import Box, Doc, Token, flat
from trmdoc.syntax.lexemes import spell, spell_symbol
from trmdoc.syntax.names import base_name
from trmdoc.syntax.terms import (
    And,
    App,
    Begin,
    Body,
    Builtin,
    Cond,
    Const,
    Define,
    Elided,
    Foreign,
    If,
    ImplicitBegin,
    Lambda,
    Let,
    Letrec,
    Marked,
    Nil,
    Or,
    Set,
    Str,
    Sym,
    Term,
    Var,
    as_written,
)

KEYWORD_OF: dict[type[Term], str] = {
    If: "if", Begin: "begin", ImplicitBegin: "begin", And: "and", Or: "or", Set: "set!",
    Cond: "cond", Let: "let", Letrec: "letrec", Body: "letrec", Lambda: "lambda", Define: "define",
}  # fmt: skip
# How many items stay on the first line of a form whose body is indented.
HEADERS = {"begin": 1} | dict.fromkeys(
    ("lambda", "λ", "define", "let", "let*", "letrec", "letrec*", "when", "unless", "case", "do"), 2
)
_MOST_REMEMBERED = 1_000_000  # parts
ELLIPSIS = Token("…", "comment")


def form(keyword: str, *items: Doc) -> Box:
    return Box([Token(keyword, "keyword"), *items], header=HEADERS.get(keyword, 0))


def _variable(name: str) -> Token:
    return Token(spell_symbol(name))


def constant_token(constant: Const) -> Token:
    return Token(spell(constant), "string" if isinstance(constant, Str) else "literal")


def parameter_list(procedure: Lambda, *before: Doc) -> Doc:
    names: list[Doc] = [*before, *map(_variable, procedure.binds)]
    if not procedure.variadic:
        return Box(names)
    return names[0] if len(names) == 1 else Box([*names[:-1], Token("."), names[-1]])


class Printer:
    """Prints terms as Scheme. It remembers each, because rows share most of their subterms."""

    def __init__(self) -> None:
        self._known: dict[Term, Doc] = {}
        self._forgot_at = 0
        self.effort = 0  # how many parts have been put into boxes

    def doc(self, term: Term) -> Doc:
        if self.effort - self._forgot_at > _MOST_REMEMBERED:
            self._known, self._forgot_at = {}, self.effort
        return self._known.get(term) or descend(self._doc(term))

    def text(self, term: Term) -> str:
        return flat(self.doc(term))

    def brief(self, term: Term, most: int = 32) -> str:
        """Short enough to quote in a sentence."""
        if isinstance(term, Lambda) and self.doc(term).width > most:
            text = flat(form("lambda", parameter_list(term), ELLIPSIS))
        else:
            text = self.text(term)
        if len(text) <= most:
            return text
        cut = text[:most].rpartition(" ")[0] if text[0] == "(" else ""
        return (
            f"{cut} …{')' * min(cut.count('(') - cut.count(')'), 3)}" if cut else text[:most] + "…"
        )

    def environment(self, bindings: Sequence[Term | None], body: Term) -> Doc:
        """Definitions and an expression as an outer `letrec`. None stands for bindings left out."""
        if not bindings:
            return self.doc(body)
        pairs = [ELLIPSIS if one is None else self._binding(one) for one in bindings]
        return form("letrec", Box(pairs), self.doc(body))

    def _binding(self, term: Term) -> Doc:
        if isinstance(term, Marked):
            return Box([self._binding(term.parts[0])], "", "", mark=term.mark)
        assert isinstance(term, Define)
        return Box([_variable(term.variable), self.doc(term.init)])

    def _doc(self, term: Term) -> Descent[Doc]:
        if term not in self._known:
            written = as_written(term)
            self.effort += len(written.parts)
            self._known[term] = yield from self._new_doc(written)
        return self._known[term]

    def _docs(self, terms: Sequence[Term]) -> Descent[list[Doc]]:
        for term in terms:
            if term not in self._known:
                yield self._doc(term)
        return [self._known[term] for term in terms]

    def _new_doc(self, term: Term) -> Descent[Doc]:
        match term:
            case App() | Foreign():
                return Box((yield from self._docs(term.parts)))
            case Var():
                return _variable(term.name)
            case Builtin():
                return Token(term.name, "builtin")
            case Sym() | Nil():
                return Token("'" + spell(term), "literal")
            case Const():
                return constant_token(term)
            case Marked():
                return Box([(yield self._doc(term.parts[0]))], "", "", mark=term.mark)
            case Elided(parts=[inner]):
                return Box([(yield self._doc(inner))], "… ", " …")
            case Elided():
                return ELLIPSIS
            case Define():
                return (yield from self._definition(term.variable, term.init))
            case Lambda():
                return form("lambda", parameter_list(term), *(yield from self._body(term.body)))
            case Let() | Letrec():
                inits = yield from self._docs(term.parts[:-1])
                pairs = [
                    Box([_variable(x), init]) for x, init in zip(term.binds, inits, strict=True)
                ]
                return form(KEYWORD_OF[type(term)], Box(pairs), *(yield from self._body(term.body)))
            case Cond():
                return form("cond", *(yield from self._clauses(term)))
        return form(KEYWORD_OF[type(term)], *(yield from self._docs(term.parts)))

    def _definition(self, name: str, init: Term) -> Descent[Doc]:
        if isinstance(init, Lambda) and init.shorthand and base_name(init.title) == base_name(name):
            header = parameter_list(init, _variable(name))
            return form("define", header, *(yield from self._body(init.body)))
        return form("define", _variable(name), (yield self._doc(init)))

    def _body(self, body: Term) -> Descent[list[Doc]]:
        docs = []
        if isinstance(body, Body):
            for name, init in zip(body.binds, body.parts, strict=False):
                docs.append((yield self._definition(name, init)))
            body = body.body
        expressions = body.parts if isinstance(body, ImplicitBegin) else (body,)
        return docs + (yield from self._docs(expressions))

    def _clauses(self, cond: Cond) -> Descent[list[Doc]]:
        parts = iter(cond.parts)
        docs: list[Doc] = []
        for kind, bracket in cond.clauses:
            items = [Token("else", "keyword") if kind == "else" else (yield self._doc(next(parts)))]
            if kind == "arrow":
                items += Token("=>", "keyword"), (yield self._doc(next(parts)))
            elif kind != "test":
                items += yield from self._body(next(parts))
            docs.append(Box(items, bracket, CLOSERS[bracket]))
        return docs


class AlgebraPrinter(Printer):
    """Prints terms as fully parenthesised infix algebra."""

    def _new_doc(self, term: Term) -> Descent[Doc]:
        if isinstance(term, Define):
            name, init = Token(term.variable), term.init
            left: Doc = name
            if isinstance(init, Lambda):
                left, init = _call(name, [Token(x) for x in init.binds]), init.body
            return Box([left, Token("=", "keyword"), (yield self._doc(init))], "", "", header=2)
        if not isinstance(term, App):
            return (yield from super()._new_doc(term))
        operator, *operands = yield from self._docs(term.parts)
        if term.parts[0].name not in OPERATORS:
            return _call(operator, operands)
        if len(operands) == 1:  # -(3) is a negation still to be done; -3 is its result
            return Box(operands, "-(", ")")
        return Box([operands[0], Box([operator, operands[1]], "", "", header=2)])


def _call(operator: Doc, operands: Sequence[Doc]) -> Doc:
    items = [*(Box([operand], "", ",") for operand in operands[:-1]), *operands[-1:]]
    name = flat(operator)
    # A number needs brackets to be read as an operator, and a highlight covers the whole call.
    opener = f"({name})(" if name[0] in "-.0123456789" else f"{name}("
    return Box(items, opener, mark=operator.mark if isinstance(operator, Box) else "")


PRINTERS: dict[str, type[Printer]] = {"scheme": Printer, "algebra": AlgebraPrinter}
