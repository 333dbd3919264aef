"""The `trmdoc` command."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from trmdoc.cli.arguments import BAD_INPUT, parser
from trmdoc.errors import OptionError, SchemeSyntaxError, explanation
from trmdoc.reading.lexemes import visible


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parser().parse_args(argv)
    # A command's module is imported only when it runs, so that `trmdoc trace` starts quickly.
    module, function = arguments.run
    try:
        status = int(getattr(import_module(f"trmdoc.cli.{module}"), function)(arguments))
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (SchemeSyntaxError, OptionError, OSError) as error:
        print(f"trmdoc: {visible(explanation(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    return status
