"""Which metagrammar files belong together, and what they describe, without compiling them."""

from collections.abc import Hashable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from parser_core.problems import TreewrightError
from treewright.project.cache import DiskCache
from treewright.project.sources import Sources

if TYPE_CHECKING:
    from metagrammar.language.survey import Survey

SUFFIXES = (".mg", ".xmg")


def is_metagrammar(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def identity(file: str) -> Hashable:
    """The same for all names of a file: by links, or in another letter case where that is one."""
    try:
        status = Path(file).stat()
    except (OSError, ValueError):
        return file
    return (status.st_dev, status.st_ino) if status.st_ino else file


class Whole(NamedTuple):
    """A file with all that it includes."""

    files: tuple[Path, ...]
    """The file itself first. Those that are looked for in vain count too."""
    has_values: bool
    dimensions: frozenset[str]
    has_frame_types: bool


def _surveyed(sources: Sources, path: Path) -> "Survey":
    from metagrammar.language.survey import Survey, survey

    text = sources.text(path)
    if sources.is_unsaved(path):  # It would leave a file for each keystroke.
        return survey(text)
    cache = DiskCache("surveys")
    if stored := cache.get(text, ([str], bool, [str], bool)):
        includes, has_values, dimensions, has_frame_types = stored
        return Survey(tuple(includes), has_values, frozenset(dimensions), has_frame_types)
    found = survey(text)
    cache.put(text, [found.includes, found.has_values, [*found.dimensions], found.has_frame_types])
    return found


def _survey(sources: Sources, path: Path) -> "Survey":
    from metagrammar.language.survey import Survey

    try:
        return sources.computed(path, "survey", lambda: _surveyed(sources, path))
    except TreewrightError:
        return Survey((), False, frozenset())


def whole_of(sources: Sources, main: Path) -> Whole:
    from metagrammar.language.survey import include_candidates

    files, surveys = [main], []
    named, read = {main}, set()
    for path in files:  # It grows.
        # A link to a folder above gives a file names without end.
        if (own := identity(str(path))) in read:
            continue
        read.add(own)
        surveys.append(found := _survey(sources, path))
        for name in found.includes:
            for candidate in map(Path, include_candidates(name, str(path), str(main))):
                if candidate not in named:
                    named.add(candidate)
                    files.append(candidate)
                if sources.is_file(candidate):
                    break
    dimensions = frozenset[str]().union(*(each.dimensions for each in surveys))
    has_values = any(each.has_values for each in surveys)
    return Whole(tuple(files), has_values, dimensions, any(s.has_frame_types for s in surveys))


def outermost(sources: Sources, folder: Path) -> list[Whole]:
    """The metagrammars of a folder that no other includes. Of a cycle, the likeliest start."""
    wholes = [whole_of(sources, path) for path in sources.files_in(folder) if is_metagrammar(path)]
    wholes.sort(
        key=lambda whole: (-len(whole.files), not _survey(sources, whole.files[0]).has_values)
    )
    found: list[Whole] = []
    for whole in wholes:
        if not any(whole.files[0] in other.files for other in found):
            found.append(whole)
    return sorted(found)


def whole_around(sources: Sources, path: Path, root: Path) -> Whole:
    """What a file is a part of: the nearest metagrammar with values, or else the nearest at all.

    That may start up to two folders above it, or in the `root` of its project.
    """
    nearest = None
    for folder in dict.fromkeys((*path.parents[:3], root)):
        for whole in outermost(sources, folder):
            if path in whole.files:
                if whole.has_values:
                    return whole
                nearest = nearest or whole
    return nearest or whole_of(sources, path)
