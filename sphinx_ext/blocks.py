"""The `trm-define` blocks of the page that is being read, and files of Scheme."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, cast

from sphinx.environment import BuildEnvironment

from trmdoc.errors import OptionError, SchemeSyntaxError
from trmdoc.limits import Limits
from trmdoc.reading.source import Source, read_source
from trmdoc.views.job import Job

from .messages import warn


class Block(NamedTuple):
    name: str
    sources: Sequence[Source]  # those that it uses, then its own
    defines: frozenset[str]
    mentions: frozenset[str]
    is_hidden: bool


def blocks_of(env: BuildEnvironment) -> list[Block]:
    return cast(list[Block], env.current_document.setdefault("trm_blocks", []))


class MissingFileError(Exception):
    pass


def _depend_on(env: BuildEnvironment, path: Path) -> None:
    env.note_dependency(path)
    if not path.is_file():  # it may come back with an old date, which Sphinx would not notice
        env.note_reread()


def read_file(env: BuildEnvironment, name: str, limits: Limits) -> Source:
    """A name is relative to the page, or with a leading / to the book's folder."""
    try:
        path = Path(env.relfn2path(name)[1]).resolve()
        if not path.is_relative_to(Path(env.srcdir).resolve()):
            raise MissingFileError(f"Cannot read {name!r}: it is outside the book's folder.")
        _depend_on(env, path)
        if not path.is_file():
            raise MissingFileError(f"Cannot read {name!r}: there is no such file.")
        return read_source(path, limits)
    except SchemeSyntaxError:  # a ValueError that has its own message and place
        raise
    except (OSError, ValueError) as error:
        raise MissingFileError(f"Cannot read {name!r}: {error}.") from None


@contextmanager
def noting_loads(env: BuildEnvironment, job: Job) -> Iterator[None]:
    """The page depends on the files that a job loads, even if the job fails."""
    try:
        yield
    finally:
        for path in job.loader.files:
            _depend_on(env, path)


@contextmanager
def reporting(file: str, line: int) -> Iterator[None]:
    """Turn bad input into a warning. The place given is that of the directive or role."""
    here = f"{file}:{line}"
    try:
        yield
    except SchemeSyntaxError as error:
        if error.file == file:
            warn(error.message, "syntax", f"{file}:{error.line}")
        else:
            warn(str(error), "syntax", here)
    except OptionError as error:
        warn(f"{str(error)[0].upper()}{str(error)[1:]}.", "option", here)
    except MissingFileError as error:
        warn(str(error), "file", here)
