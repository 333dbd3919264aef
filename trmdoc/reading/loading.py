"""Reading a program's sources, and the files that they load."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from trmdoc.descent import Descent, descend
from trmdoc.limits import Limits
from trmdoc.reading import shapes
from trmdoc.reading.algebra import read_algebra
from trmdoc.reading.data import Constant, Datum, Group, head_of
from trmdoc.reading.scheme import read
from trmdoc.reading.source import Source, read_source
from trmdoc.terms.nodes import Str

_REQUIRES = ("require", "#%require")
_SKIPPED = ("provide", "#%provide", "import", "use-modules", ":")  # the last is a signature
SYNTAXES = ("scheme", "algebra")


class Loader:
    """Reads sources and follows `load` and `require`, never leaving `root`."""

    def __init__(
        self, root: Path, limits: Limits, syntax: str, fold_case: bool, is_exact: bool
    ) -> None:
        self.root = root.resolve()
        self.limits = limits
        self.syntax = syntax
        self.fold_case = fold_case
        self.is_exact = is_exact
        self.files: list[Path] = []  # all that were asked for: a page depends on them
        self._length = 0
        self._defined: set[str] = set()  # a program may have a `require` of its own

    def read(self, source: Source) -> list[Datum]:
        loading = [Path(source.file).resolve()] if source.file else []
        return descend(self._forms(source, loading))

    def _forms(self, source: Source, loading: list[Path]) -> Descent[list[Datum]]:
        if self.syntax == "algebra":
            return read_algebra(source, self.limits, self.fold_case)
        data = read(source, self.limits, self.fold_case, self.is_exact)
        self._defined.update(shapes.definitions_in(data))
        forms: list[Datum] = []
        for form in data:
            keyword = head_of(form)
            is_ours = keyword in ("load", *_REQUIRES, *_SKIPPED) and keyword not in self._defined
            if not isinstance(form, Group) or not is_ours:
                forms.append(form)
                continue
            for name in _file_names(form):
                path = self._find(name, form, loading)
                if keyword == "load" or path not in self.files:
                    forms += yield self._forms(self._open(path, name, form), [*loading, path])
        return forms

    def _find(self, name: str, form: Group, loading: Sequence[Path]) -> Path:
        folder = loading[-1].parent if loading else self.root
        files = [name, f"{name}.scm"]  # MIT Scheme adds the extension
        try:
            places = [(start / file).resolve() for file in files for start in (folder, self.root)]
            path = next(filter(Path.is_file, places), places[0])
        except (OSError, ValueError, RuntimeError):
            raise form.error(f"Cannot load {name!r}: it is not a usable file name.") from None
        if not path.is_relative_to(self.root):
            raise form.error(f"Cannot load {name!r}: it is outside the folder {self.root}.")
        if path in loading:
            cycle = " → ".join(file.name for file in [*loading[loading.index(path) :], path])
            raise form.error(f"Cannot load {name!r}: the files form a cycle, {cycle}.")
        return path

    def _open(self, path: Path, name: str, form: Group) -> Source:
        self.files.append(path)
        if not path.is_file():
            raise form.error(f"Cannot load {name!r}: there is no such file.")
        try:
            source = read_source(path, self.limits)
        except OSError as error:
            raise form.error(f"Cannot load {name!r}: {error.strerror}.") from None
        # Each load counts for something, or small files that load each other twice never end.
        self._length += max(len(source.text), 100)
        if self._length > self.limits.max_source:
            raise form.error(self.limits.passed("max_source"))
        return source


def _file_names(form: Group) -> Iterator[str]:
    """The files that a top-level form asks for. Libraries, such as (require racket), are not."""
    if head_of(form) in _SKIPPED:
        return
    is_load = head_of(form) == "load"
    for item in shapes.operands(form, 1, 1) if is_load else shapes.operands(form, 0):
        spec = item
        if isinstance(item, Group) and head_of(item) in ("file", "only-in", "only"):
            spec = shapes.operands(item, 1)[0]
        elif head_of(item) in ("prefix-in", "rename-in", "except-in") and _has_string(item):
            raise item.error(f"{head_of(item)} is unsupported: require the file as it is.")
        if isinstance(spec, Constant) and isinstance(spec.constant, Str):
            yield spec.constant.value
        elif is_load:
            raise shapes.misshapen(form, item)


def _has_string(spec: Datum) -> bool:
    return isinstance(spec, Group) and any(isinstance(item, Constant) for item in spec.items)
