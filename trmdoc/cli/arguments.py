"""The command line's grammar. The options that directives also have come from `views.options`."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from trmdoc import __version__
from trmdoc.errors import OptionError
from trmdoc.views.options import FIGURES, Option, Options, options_of

FINE, FAILED, BAD_INPUT = 0, 1, 2
EDITIONS = ("student", "solutions")
TABLE_FORMATS = {  # each with its files' extension
    "table": "txt", "json": "json", "markdown": "md", "html": "html", "latex": "tex",
    "typst": "typ", "svg": "svg", "pdf": "pdf", "png": "png",
}  # fmt: skip
_MARKING = {
    "--in-order": "only the step that --order takes next is right",
    "--single-steps": "-->* is not allowed",
    "--finish": "it must end in a value, or where the run is stuck",
    "--all": "go on after a wrong step, report each step, and give a score, as CSV always does",
}
_PREFIX = "option:"


def parser() -> ArgumentParser:
    main = ArgumentParser(
        prog="trmdoc",
        description="Step-by-step rewriting of Scheme programs, in the terminal and in books.",
        epilog="To start a book: trmdoc init notes && trmdoc build notes",
    )
    main.add_argument("--version", action="version", version=f"trmdoc {__version__}")
    commands = main.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, module: str, help_: str, epilog: str | None = None) -> ArgumentParser:
        description = f"{help_[0].upper()}{help_[1:]}."
        sub = commands.add_parser(name, help=help_, description=description, epilog=epilog)
        sub.set_defaults(run=(module, name))
        return sub

    exits = "Exits with 0 if {}, 1 if not, and 2 for bad input."
    init = command("init", "starting", "make a small starter book; overwrites nothing")
    init.add_argument("folder", type=Path)
    course = "htdp is for courses that follow How to Design Programs"
    init.add_argument("--course", choices=["scheme", "htdp"], default="scheme", help=course)

    build = command("build", "building", "build a book's two editions as HTML and PDF")
    build.add_argument(
        "source", type=Path, nargs="?", default=Path(), help="the folder with conf.py"
    )
    build.add_argument("-o", "--output", type=Path, metavar="OUT", help="default: SOURCE/_build")
    build.add_argument("--edition", choices=[*EDITIONS, "both"], default="both")
    build.add_argument("--format", choices=["html", "pdf", "both"], default="both")
    build.add_argument("--strict", action="store_true", help="fail if there is any warning")

    trace = command("trace", "tracing", "print a program's steps", exits.format("there is a value"))
    _add_program(trace)
    _add_output(trace, [*TABLE_FORMATS])
    _add_options(trace, "run ending table trace json")

    expand = command("expand", "tracing", "print how derived forms and macros are expanded")
    _add_program(expand)
    _add_output(expand, [name for name in TABLE_FORMATS if name != "json"])
    _add_options(expand, "run ending table expand")

    for name, (groups, subject) in FIGURES.items():
        figure = command(name, "drawing", f"draw {subject}", exits.format("the run has a value"))
        figure.set_defaults(run=("drawing", "draw"), kind=name)
        _add_program(figure)
        figure.add_argument(
            "-o", "--output", type=Path, metavar="FILE", required=True, help=".svg, .pdf or .png"
        )
        _add_options(figure, f"run ending {groups}")

    check = command("check", "checking", "check written derivations", exits.format("all are right"))
    check.add_argument("files", nargs="+", metavar="FILE", help="a file, a folder of them, or -")
    check.add_argument("--format", choices=["text", "json", "csv"], default="text")
    start = "the program that it must begin with, whose definitions need not be copied"
    check.add_argument("--start", type=Path, metavar="FILE", help=start)
    for flag, help_ in _MARKING.items():
        check.add_argument(flag, action="store_true", help=help_)
    _add_options(check, "run")
    return main


def _add_program(command: ArgumentParser) -> None:
    program = command.add_mutually_exclusive_group(required=True)
    program.add_argument(
        "file", nargs="?", metavar="FILE", help="a program, or - for standard input"
    )
    program.add_argument("-e", "--expression", metavar="EXPR", help="the program itself")


def _add_output(command: ArgumentParser, formats: list[str]) -> None:
    command.add_argument("--format", choices=formats, help="default: by the extension of FILE")
    command.add_argument("-o", "--output", type=Path, metavar="FILE")
    command.add_argument("--color", choices=["auto", "always", "never"], default="auto")


def _add_options(command: ArgumentParser, groups: str) -> None:
    for option in options_of(groups).values():
        how: dict[str, Any] = {"type": partial(_parse, option), "metavar": option.takes}
        command.add_argument(
            f"--{option.name}",
            dest=_PREFIX + option.attribute,
            default=SUPPRESS,
            help=option.help,
            **(how if option.takes else {"action": "store_true"}),
        )
    use = "a file of definitions to read first; may be repeated"
    command.add_argument("--use", action="append", default=[], type=Path, metavar="FILE", help=use)
    root = "the folder that `load` may read (default: this one, or else the program's)"
    command.add_argument("--root", type=Path, metavar="FOLDER", help=root)


def _parse(option: Option[Any], text: str) -> Any:
    try:
        return option.parse(text)
    except OptionError as error:
        raise ArgumentTypeError(str(error)) from None


def options_in(arguments: Namespace) -> Options:
    given = vars(arguments).items()
    return Options(**{k.removeprefix(_PREFIX): v for k, v in given if k.startswith(_PREFIX)})
