"""The texts of files, on disk or unsaved, and whatever is computed from one text."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, cast

from lexconverter.decoding import normalize_lines
from parser_core import limits
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.wording import did_you_mean, nearest
from treewright.files import LOST, read_head, read_text, with_lost_letters

_Result = TypeVar("_Result")

_COMPARED_BYTES = 1 << 16


class Sources:
    def __init__(self) -> None:
        self._unsaved: dict[Path, str] = {}
        self._computed: dict[tuple[Path, Hashable], tuple[Hashable, Any]] = {}
        self._restored: dict[Path, int] = {}
        self._held: dict[tuple[object, Path], Any] | None = None
        self._on_disk = True
        self._unreadable: Mapping[Path, str] = {}

    def leave_disk(self, texts: Mapping[Path, str], unreadable: Mapping[Path, str]) -> None:
        """From now on there are only these files. Of the unreadable ones, the reason is given."""
        self._unsaved, self._unreadable, self._on_disk = dict(texts), unreadable, False

    def set_text(self, path: Path, text: str | None) -> None:
        self._restored.pop(path, None)
        if text is None:
            self._unsaved.pop(path, None)
            return
        self._computed.pop((path, "text"), None)
        self._unsaved[path] = text = normalize_lines(text)
        if LOST in text and (restored := with_lost_letters(text, path)) != text:
            self._unsaved[path], self._restored[path] = restored, text.index(LOST)

    def size(self, path: Path) -> int:
        """Roughly that of its text, which is not read for this."""
        try:
            return (
                path.stat().st_size if self.is_on_disk(path) else len(self._unsaved.get(path, ""))
            )
        except (OSError, ValueError):
            return 0

    def first_restored(self, path: Path) -> int | None:
        """The offset of the first letter that the editor could not read, if the file has it."""
        return self._restored.get(path)

    def is_on_disk(self, path: Path) -> bool:
        """Whether that is where its text comes from."""
        return self._on_disk and path not in self._unsaved

    def is_unsaved(self, path: Path) -> bool:
        return path in self._unsaved

    def text(self, path: Path) -> str:
        if path in self._unsaved:
            return self._unsaved[path]
        if not self._on_disk:
            reason = self._unreadable.get(path, "there is no such file")
            raise TreewrightError(reason, Span.start_of(str(path)))
        return self.computed(path, "text", lambda: read_text(path))

    def has_unsaved(self) -> bool:
        return bool(self._unsaved)

    def head(self, path: Path) -> str:
        if path in self._unsaved:
            return self._unsaved[path]
        return read_head(path) if self._on_disk else ""

    def is_file(self, path: Path) -> bool:
        if not self._on_disk:
            return path in self._unsaved or path in self._unreadable
        try:
            return path in self._unsaved or path.is_file()
        except (OSError, ValueError):
            return False

    def files_in(self, folder: Path) -> list[Path]:
        """Not those that are hidden, nor editors' backups."""
        return self._once(self._files_in, folder).copy()

    def _files_in(self, folder: Path) -> list[Path]:
        try:
            paths = set(filter(self.is_file, folder.iterdir() if self._on_disk else ()))
        except OSError:
            paths = set()
        paths.update(path for path in self._unsaved if path.parent == folder)
        return sorted(p for p in paths if p.name[0] not in ".#" and not p.name.endswith("~"))

    def with_near_files(self, problem: Problem, wanted: Path) -> Problem:
        """For a file that is not there, those beside it whose names are nearest."""
        near = nearest(wanted.name, (path.name for path in self.files_in(wanted.parent)))
        near = tuple(name for name in near if Path(name).suffix == wanted.suffix)
        return replace(problem, message=problem.message + did_you_mean(near), suggestions=near)

    @contextmanager
    def at_one_moment(self) -> Iterator[None]:
        """Within it, each file and folder is looked at once."""
        outer, self._held = self._held, self._held or {}
        try:
            yield
        finally:
            self._held = outer

    def _once(self, look: Callable[[Path], _Result], path: Path) -> _Result:
        held = {} if self._held is None else self._held
        if (look, path) not in held:
            held[look, path] = look(path)
        return cast(_Result, held[look, path])

    def stamp(self, path: Path) -> Hashable:
        """Changes when the text does, or the limits under which it is read."""
        return self._once(self._stamp, path), limits.current().of_reading

    def _stamp(self, path: Path) -> Hashable:
        if path in self._unsaved:
            return self._unsaved[path]
        if not self._on_disk:
            return None
        try:
            status = path.stat()
            # Two quick saves can get one time stamp, so small files are compared whole.
            if status.st_size <= _COMPARED_BYTES and path.is_file():
                return path.read_bytes()
        except (OSError, ValueError):
            return None
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size

    def computed(self, path: Path, name: Hashable, compute: Callable[[], _Result]) -> _Result:
        """The last result, or failure, for as long as the file stays the same."""
        stamp = self.stamp(path)
        known = self._computed.get((path, name))
        if known is None or known[0] != stamp:
            try:
                known = stamp, compute()
            except TreewrightError as error:
                known = stamp, error
            self._computed[path, name] = known
        if isinstance(known[1], TreewrightError):
            raise known[1].with_traceback(None)
        return cast(_Result, known[1])
