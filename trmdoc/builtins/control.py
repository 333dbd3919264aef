"""Booleans and procedures, and the builtins that only rules can apply."""

from typing import NoReturn

from trmdoc.builtins.kinds import ANY, BOOLEAN, LIST, PROCEDURE
from trmdoc.builtins.table import LISTS, ProgramError, World, builtin, declare
from trmdoc.printing.values import write
from trmdoc.terms.nodes import FALSE, VOID, Str, Sym, Term

declare("not", [ANY], lambda value: value is FALSE)
declare("boolean?", [ANY], BOOLEAN.accepts)
declare(
    "procedure?",
    [ANY],
    lambda world, value: PROCEDURE.accepts(world.named_by(value)),
    sees_world=True,
)
declare("void", [], lambda *_: VOID, rest=ANY)

declare("apply", [PROCEDURE, ANY], rest=ANY)
declare("map", [PROCEDURE, LIST], rest=LIST, brings=LISTS)
declare("for-each", [PROCEDURE, LIST], rest=LIST)
declare("filter", [PROCEDURE, LIST], brings=LISTS)
declare("reduce", [PROCEDURE, ANY, LIST], brings=LISTS)
declare("fold-left fold-right foldl foldr", [PROCEDURE, ANY, LIST], rest=LIST)
declare("call/cc call-with-current-continuation", [PROCEDURE], brings=("abort",), effect="capture")
declare("abort", [ANY], effect="jump")


@builtin("error", rest=ANY, sees_world=True)
def error(world: World, *operands: Term) -> NoReturn:
    """(error "message" irritant …), or (error 'who "message" irritant …)"""
    has_who = len(operands) > 1 and isinstance(operands[0], Sym) and isinstance(operands[1], Str)
    texts = (
        write(operand, world.limits.max_text, index <= has_who, world.named_by)
        for index, operand in enumerate(operands)
    )
    raise ProgramError(" ".join(texts))
