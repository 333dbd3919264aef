"""Booleans and procedures, the builtins that only rules can apply, and those that we lack."""

from typing import NoReturn

from trmdoc.builtins.kinds import ANY, BOOLEAN, LIST, PROCEDURE
from trmdoc.builtins.table import LISTS, StuckError, World, builtin, declare
from trmdoc.printing.phrase import Words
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
declare("display write", [ANY], effect="output")
declare("newline", [], effect="output")
declare("call/cc call-with-current-continuation", [PROCEDURE], brings=("abort",), effect="capture")
declare("abort", [ANY], effect="jump")


@builtin("error", rest=ANY, sees_world=True)
def error(world: World, *operands: Term) -> NoReturn:
    """(error "message" irritant …), or (error 'who "message" irritant …)"""
    has_who = len(operands) > 1 and isinstance(operands[0], Sym) and isinstance(operands[1], Str)
    texts = (
        write(operand, world.limits.max_text, display=index <= has_who)
        for index, operand in enumerate(operands)
    )
    raise StuckError("The program reports an error: {}", Words(" ".join(texts)))


# Procedures that no model covers, and what each belongs to.
FOREIGN_PROCEDURES = {
    name: topic
    for topic, names in {
        "mutable data": "set-car! set-cdr! vector-set! vector-fill! string-set! string-fill!"
        " append! reverse! sort! mcons mcar mcdr set-mcar! set-mcdr! box unbox set-box!"
        " make-hash make-hash-table make-equal-hash-table hash-set! hash-table-set!",
        "streams": "force make-promise stream-car stream-cdr stream-first stream-rest stream-null?"
        " stream-pair? stream-head stream-tail stream-ref stream-map stream-filter"
        " the-empty-stream empty-stream stream-nil",
        "ports": "read read-char read-line peek-char write-char write-string current-input-port"
        " current-output-port open-input-file open-output-file open-input-string"
        " open-output-string close-input-port close-output-port call-with-input-file"
        " call-with-output-file with-input-from-file with-output-to-file input-port? output-port?"
        " eof-object? char-ready?",
        "random numbers": "random",
        "clocks": "runtime real-time current-time current-milliseconds current-seconds"
        " current-inexact-milliseconds current-second current-jiffy",
        "multiple values": "values call-with-values",
        "dynamic binding": "dynamic-wind make-parameter",
        "evaluating data": "eval interaction-environment scheme-report-environment"
        " null-environment system-global-environment user-initial-environment",
        "loading files, except at the top level": "load require",
    }.items()
    for name in names.split()
}
