"""`define-record-type`"""

from collections.abc import Sequence

from trmdoc.descent import Descent
from trmdoc.expanding.expander import Expander
from trmdoc.expanding.scopes import Scopes
from trmdoc.expanding.sketches import Expansion, Piece, build
from trmdoc.forms.quotation import parse_foreign
from trmdoc.printing.layout import Box, Doc
from trmdoc.printing.printer import Printer
from trmdoc.reading import shapes
from trmdoc.reading.data import Alias, Datum, Group, Name
from trmdoc.terms.nodes import FALSE, Var
from trmdoc.terms.objects import Declaration, Field, RecordType
from trmdoc.terms.special_forms import special_form
from trmdoc.wording import message


def _names(form: Group, part: Datum, least: int, most: int | None = None) -> Sequence[Name]:
    return [shapes.name(form, item) for item in shapes.items(form, part, least, most)]


def _parts(form: Group) -> tuple[Name, Sequence[Name], Name, dict[str, Sequence[Name]]]:
    """The type, the constructor with its parameters, the predicate, and each field's names."""
    title, maker, test, *written = shapes.operands(form, 3)
    specs = [_names(form, spec, 2, 3) for spec in written]
    fields = {spec[0].text: spec for spec in specs}
    call = (
        [maker, *(spec[0] for spec in specs)] if isinstance(maker, Name) else _names(form, maker, 1)
    )
    parameters = {name.text for name in call[1:]}
    if len(fields) < len(specs) or len(parameters) < len(call) - 1 or parameters - fields.keys():
        raise form.error("Each field is listed once, and the constructor's parameters are fields.")
    return shapes.name(form, title), call, shapes.name(form, test), fields


def _with_whole_constructor(form: Group, _: Scopes) -> Expansion:
    """A record is printed as a call of its constructor, which must therefore take every field."""
    title, (maker, *given), test, fields = _parts(form)
    others = [spec[0] for spec in fields.values() if spec[0].text not in {n.text for n in given}]
    whole = Alias(maker, 0, maker.position)
    declaration: Piece = [
        "define-record-type",
        title,
        [whole, *given, *others],
        test,
        *fields.values(),
    ]
    procedure: Piece = ["define", [maker, *given], [whole, *given, *[FALSE] * len(others)]]
    sentence = message("The fields that the constructor leaves out start as `#f`.")
    return Expansion(build(form, ["begin", declaration, procedure]), "record", sentence)


def _declare(expander: Expander, form: Group) -> Datum:
    scopes = expander.scopes
    if scopes.depth:
        return form  # each evaluation would make a new type
    title, (maker, *given), test, fields = _parts(form)
    if len(given) < len(fields):
        return expander.expand(form, expander.remembered(_with_whole_constructor))
    specs = [fields[name.text] for name in given]
    procedures = [maker, test, *(name for spec in specs for name in spec[1:])]

    def spelled(name: Name) -> str:
        return expander.found.renamed.get(name, name.text)

    described = [Field(s[0].text, spelled(s[1]), "".join(map(spelled, s[2:]))) for s in specs]
    kind = RecordType(spelled(title), spelled(maker), spelled(test), described)
    return declared(expander, form, [title, *procedures], Declaration(kind.title, kind))


def declared(expander: Expander, form: Group, names: Sequence[Name], term: Declaration) -> Group:
    """Gives the names their meanings: the type, and then its procedures."""
    scopes, kind = expander.scopes, term.init
    assert isinstance(kind, RecordType)
    meanings = [(kind, kind.title), *((each, each.name) for each in kind.operations())]
    for name, (meaning, spelled) in zip(names, meanings, strict=True):
        earlier = scopes.lookup(name)
        if earlier and earlier.meaning and earlier.name.alias is name.alias:
            raise name.error(f"{name.text} is declared twice. Give each record type its own names.")
        scopes.bind(name, meaning)
        scopes.needed.add(spelled)  # so that no later definition takes the name
    expander.found.declarations[form] = None
    expander.declared[form] = term
    return form


def _print(printer: Printer, declaration: Declaration) -> Descent[list[Doc]]:
    kind = declaration.init
    assert isinstance(kind, RecordType)
    call = [kind.maker.name, *(field.name for field in kind.fields)]
    boxes = []
    for names in ([kind.title], call, [kind.test.name], *kind.fields):
        docs = yield from printer.docs([Var(name) for name in names if name])
        boxes.append(Box(docs) if len(docs) > 1 or names is call else docs[0])
    return boxes


special_form(
    "define-record-type",
    "(define-record-type name (constructor field …) predicate (field accessor modifier) …)",
    term=Declaration,
    declare=_declare,
    parse=parse_foreign,
    printed=_print,
    header=2,
    lacking="record types, except at the top level",
)
