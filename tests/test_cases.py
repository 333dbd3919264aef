"""The cases in cases.toml, with every row held against Guile."""

import re
import tomllib
from pathlib import Path

import pytest
from guile import disagreements

import trmdoc
from trmdoc.models import MODELS

SCHEME_MODELS = [name for name, model in MODELS.items() if not model.language.is_teaching]
CASES = tomllib.loads(Path(__file__).with_name("cases.toml").read_text(encoding="utf-8"))
RUNS = [
    (name, model) for name, case in CASES.items() for model in case.get("models", SCHEME_MODELS)
]


def run_case(name, model):
    return trmdoc.trace(CASES[name]["program"], model=model, **CASES[name].get("options", {}))


def on_one_line(program):
    return " ".join(program.replace("[", "(").replace("]", ")").split())


@pytest.mark.parametrize(("name", "model"), RUNS)
def test_case(name, model):
    case = CASES[name]
    if "syntax_error_line" in case:
        with pytest.raises(trmdoc.SchemeSyntaxError) as raised:
            run_case(name, model)
        assert raised.value.line == case["syntax_error_line"]
        return
    run = run_case(name, model)
    assert run.outcome == case.get("outcome", "value"), run.message
    for key in {"value", "steps", "output"} & case.keys():
        assert getattr(run, key) == case[key]
    assert case.get("message", "") in (run.message or "")
    assert case.get("calls", {}).items() <= run.calls.items()
    assert [row.step for row in run.rows] == case.get("shown", [row.step for row in run.rows])
    programs = [row.program for row in run.rows]
    for key, actual in (("rows", programs), ("tails", [p.split("\n")[-1] for p in programs])):
        if wanted := case.get(key):
            if wanted[-1] == "...":
                wanted, actual = wanted[:-1], actual[: len(wanted) - 1]
            assert [*map(on_one_line, actual)] == [*map(on_one_line, wanted)]


@pytest.mark.needs("guile")
@pytest.mark.parametrize("model", SCHEME_MODELS)
def test_every_row_has_the_programs_value_in_guile(model):
    runs = []
    for name in (name for name, its_model in RUNS if its_model == model):
        options = CASES[name].get("options", {})
        is_exempt = options.get("order") in ("normal", "lazy") or options.get("renaming") is False
        is_exempt |= CASES[name].get("is_guile") is False
        if "value" in CASES[name] and not is_exempt:
            run = run_case(name, model)
            sample = run.rows[:: len(run.rows) // 100 + 1]
            runs.append((CASES[name]["program"], run._replace(rows=sample)))
    assert disagreements(runs) == []


@pytest.mark.parametrize("model", MODELS)
def test_every_rule_fires_somewhere(model):
    more = [
        "(for-each display (list (equal? 1 1) (pair? 1) (null? 1) (cdr '(1))))",
        "(define x 1) (define x (car (list 2))) x x",
    ]
    runs = [trmdoc.trace(source, model=model, gc="steps") for source in more]
    runs += [
        run_case(name, model)
        for name, its_model in RUNS
        if its_model == model and "syntax_error_line" not in CASES[name]
    ]
    fired = {row.rule for run in runs for row in run.rows}
    assert {rule.name for rule in MODELS[model].rules} - fired == set()


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_rule_is_documented(model):
    assert len({rule.name for rule in model.rules}) == len(model.rules)
    for rule in model.rules:
        assert "→" in rule.schema
        assert re.fullmatch(r"[A-Z`].*\.", rule.summary)
