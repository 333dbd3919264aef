"""`trmdoc init`"""

import os
import shlex
from argparse import Namespace
from pathlib import Path

from trmdoc.cli.arguments import FINE
from trmdoc.errors import OptionError

_STARTERS = Path(__file__).with_name("starters")


def init(arguments: Namespace) -> int:
    folder: Path = arguments.folder
    files = sorted(file for file in (_STARTERS / arguments.course).iterdir() if file.is_file())
    if taken := [file.name for file in files if os.path.lexists(folder / file.name)]:
        raise OptionError(f"{folder} already has {', '.join(taken)}, so nothing was written")
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        (folder / file.name).write_bytes(file.read_bytes())
        print(f"Made {folder / file.name}")
    print(f"\nNow build it: trmdoc build {shlex.quote(str(folder))}")
    return FINE
