"""Every builtin against Guile, on ordinary, edge and wrong arguments."""

import re
from itertools import product

import pytest
from guile import verdicts

import trmdoc
from trmdoc.builtins import kinds
from trmdoc.builtins.table import PROCEDURES

INTEGERS = ["0", "1", "-1", "2", "7", "-12", "4.0", "-7.0", "100000000000000000000"]
RATIONALS = [*INTEGERS, "1/4", "-5/2", "0.0", "0.5", "2.5", "-1.1", "1e300"]
LISTS = ["'()", "'(1)", "'(1 2 3)", "'((a . 1) (2 b) (2.5 (c d) e))"]
SAMPLES = {
    kinds.NUMBER: [*RATIONALS, "+inf.0", "+nan.0"],
    kinds.RATIONAL: RATIONALS,
    kinds.INTEGER: INTEGERS,
    kinds.INDEX: ["0", "1", "2", "3", "16", "955"],
    kinds.STRING: ['""', '"abc"', '"ABd"', '"a_λß"', '"-1/2"', '"1e3"', '"#xFF"', '"a b"'],
    kinds.CHARACTER: [r"#\a", r"#\A", r"#\_", r"#\7", r"#\space", r"#\λ", r"#\ß"],
    kinds.SYMBOL: ["'a", "'Hi", "'x#1"],
    kinds.PAIR: [*LISTS[1:], "'(1 . 2)", "'((((1 . 2) 3 4) (5) 6 7) ((8) 9) (10) 11 12)"],
    kinds.LIST: LISTS,
    kinds.PAIRS: ["'()", "'((a . 1) (2 b) (2.5 c) ((1) d))"],
    kinds.CHARACTERS: ["'()", r"'(#\a #\λ)"],
    kinds.VECTOR: ["#()", "#(1 a (2))"],
    kinds.PROCEDURE: ["list", "-", "(lambda x x)"],
    kinds.BOOLEAN: ["#t", "#f"],
    kinds.PROMISE: ["(delay 1)", "(make-promise '(2))"],
    kinds.ANY: ["2", "2.0", "2.5", "#f", "#t", "'a", "'()", "'(1)", '"s"', r"#\a", "#(1)", "car"],
}
# The calls to which Guile has an answer and we are stuck on purpose, and what the message says.
DELIBERATE = {
    r"\(a(sin|cos) (2|7|-12|4\.0|-7\.0|10+|-5/2|2\.5|-1\.1|1e300|\+inf\.0|\+nan\.0)\)": "complex",
    r"\(sqrt -\S+\)": "complex",
    r"\(expt -\S+ (1/4|-5/2|0\.5|2\.5|-1\.1|\+inf\.0|\+nan\.0)\)": "complex",
    r"\(make-(polar|rectangular) \S+ (?!0\))\S+\)": "complex",
    r"\(expt 0(\.0)? -\S+\)": "divide by zero",
    r"""\(eqv?\? ('\(1\)|"s"|#\(1\)) \1\)|\(eq\? (2\.[05]) \2\)""": "cannot tell",
    r"\(ass[qv] '\(1\) .*|\(assq 2\.5 .*": "cannot tell",
    r"\(vector-(map|for-each) .* #\(\).*": "same length",
    r"""\(string-(map|for-each) .* (".*") (?!\2\))".*"\)""": "same length",
    r"\(log (\S+ )?-\S+( \S+)?\)": "complex",
    r"\(log \S+ 1\)": "divide by zero",
    r"\(stream-map .* '\(\) [^']\S*\)|\(stream-map .* '\(\) '[a(]1?\)?\)": "cannot take",
    r"\(fold(-left|-right|l|r|) .* ('\(.*\)) (?!\2\)$)'\(.*\)\)": "same length",
    r"\(number->string \S*[.e]\S* (2|3|16)\)|\(string->number .* 955\)": "radix",
}
WITHOUT_A_LIKE_VALUE = ("error", "remember!", "list-set!", "printf", "values")  # see cases.toml
# These are held against Racket, in test_teaching.py.
RACKETS = """=~ argmax argmin boolean->string build-string compose conjugate cosh eighth eof-object?
equal~? explode false? format image? implode int->string integer-sqrt list* member? memf memq?
number->string-digits quicksort range remove remove-all replicate seventh sgn sinh string->int
string-alphabetic? string-contains-ci? string-contains? string-ith string-lower-case?
string-numeric? string-upper-case? string-whitespace? struct?""".split()  # noqa: SIM905
ORDINARY = sorted(
    name
    for name, procedure in PROCEDURES.items()
    if procedure.effect in ("", "output") and name not in (*WITHOUT_A_LIKE_VALUE, *RACKETS)
)


def calls_of(name):
    procedure = PROCEDURES[name]
    signature = [*procedure.kinds, *[procedure.rest] * 3]
    most = max(procedure.least + 1, 2) if procedure.rest else len(procedure.kinds)
    for count in range(procedure.least, most + 1):
        for arguments in product(*(SAMPLES[kind] for kind in signature[:count])):
            if name != "expt" or "00000" not in arguments[1]:  # Guile would try to compute it
                yield f"({' '.join([name, *arguments])})"


@pytest.mark.needs("guile")
def test_every_builtin_agrees_with_guile():
    runs = {call: trmdoc.trace(call, show="last") for name in ORDINARY for call in calls_of(name)}
    judged = verdicts([(call, run.value or "no-value") for call, run in runs.items()])
    faults = []
    for (call, run), verdict in zip(runs.items(), judged, strict=True):
        if run.outcome == "value":
            is_right = verdict == "ok"
        else:
            excuses = (words for calls, words in DELIBERATE.items() if re.fullmatch(calls, call))
            is_right = verdict == "error" or any(words in run.message for words in excuses)
        if not is_right:
            faults.append(f"{call}: {run.value or run.message}, but Guile: {verdict}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("name", ORDINARY)
def test_wrong_types_and_counts_are_stuck(name):
    procedure = PROCEDURES[name]
    signature = [*procedure.kinds, *filter(None, [procedure.rest])]
    good = [SAMPLES[kind][0] for kind in signature]
    bad = [
        [*good[:i], "1" if kind == kinds.BOOLEAN else "#t", *good[i + 1 :]]
        for i, kind in enumerate(signature)
        if kind != kinds.ANY
    ]
    bad += [good[: procedure.least - 1]] if procedure.least else []
    bad += [] if procedure.rest else [[*good, "1"]]
    for arguments in bad:
        run = trmdoc.trace(f"({' '.join([name, *arguments])})")
        assert run.outcome == "stuck"
        assert f"`{name}` expects" in run.message
