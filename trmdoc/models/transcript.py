"""The top level of the `htdp` model: nothing is ever dropped, not even a finished expression."""

from collections.abc import Sequence

from trmdoc.machine.analysis import Analysis
from trmdoc.machine.model import TopLevel, Values
from trmdoc.machine.store import Store
from trmdoc.models.substitution import NamedProcedures
from trmdoc.printing.layout import Doc
from trmdoc.printing.printer import Printer
from trmdoc.terms.names import NameSupply
from trmdoc.terms.nodes import Define, Term
from trmdoc.terms.program import Program
from trmdoc.terms.teaching import Result, Unwritten


class Transcript(TopLevel):
    def arranged(self, program: Program) -> Program:
        supply, forms, name = NameSupply(program.names), list[Term](), ""
        for form in program.forms:
            forms.append(
                form if isinstance(form, Define) else Result(name := supply.fresh("result"), form)
            )
        if forms and isinstance(forms[-1], Result):
            forms[-1] = forms[-1].init
        else:
            forms.append(Unwritten(name))
        return program._replace(forms=tuple(forms))

    def docs(self, printer: Printer, forms: Sequence[Term | None]) -> list[Doc]:
        return [doc for doc in super().docs(printer, forms) if doc.width]

    def lines(self, declarations: list[str], texts: list[str]) -> list[str]:
        return [*filter(None, texts)]


class Lifting(Values):
    """As in DrRacket, a group of lifted definitions moves down one step after it is done."""

    def define(self, definition: Define, store: Store, analysis: Analysis) -> None:
        super().define(definition, store, analysis)
        if (group := definition.original.lifted_with) and definition.variable == group[-1]:
            waiting = (form.written for form in store.waiting)
            unfinished = (f.original.lifted_with for f in waiting if isinstance(f, Define))
            for names in (group, dict.fromkeys(name for each in unfinished for name in each)):
                store.moves.append([name for name in names if name in store.definitions])
        elif store.moves:  # it stays after those
            store.moves.append([definition.variable])


class NamesOfFunctions(Lifting, NamedProcedures):
    pass
