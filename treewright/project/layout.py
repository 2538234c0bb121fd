"""Finds the files of a project: by overrides, then its project file, then its folder."""

import glob
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from parser_core.limits import DEFAULTS, Limits, adopt
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.wording import listing
from treewright.files import absolute, as_spelt_on_disk
from treewright.project.metagrammars import is_metagrammar, outermost, whole_of
from treewright.project.range_grammars import is_export
from treewright.project.roles import Role, has_xml_suffix, role_of, roles_of_metagrammar, stem
from treewright.project.settings import PROJECT_FILE, Setting, Settings, read_settings
from treewright.project.smg import is_blank_smg
from treewright.project.sources import Sources

DEFAULT_AXIOM = "s"
_AS_TEXT = tuple(f".{s}.txt" for s in ("lex", "mph", "mg", "smg", "rcg", "cfg", "suite", "toml"))


@dataclass(frozen=True, slots=True)
class Overrides:
    grammar: Path | None = None
    lemmas: tuple[Path, ...] = ()
    morphs: tuple[Path, ...] = ()
    axiom: str | None = None
    frames: tuple[Path, ...] = ()
    types: tuple[Path, ...] = ()


@dataclass(frozen=True, slots=True)
class Layout:
    root: Path
    project_file: Path | None
    grammars: tuple[Path, ...]
    """The candidates. A project that can parse has exactly one."""
    lemmas: tuple[Path, ...]
    morphs: tuple[Path, ...]
    suites: tuple[Path, ...]
    axiom: str | None
    """None if it is left to the grammar."""
    problems: tuple[Problem, ...]
    frames: tuple[Path, ...] = ()
    types: tuple[Path, ...] = ()
    limits: Limits = DEFAULTS
    axiom_span: Span | None = None
    """If the project file sets it."""

    def the_grammar(self) -> Path:
        if not self.grammars:
            message = (
                f"there is no grammar in {self.root}: no .mg file with 'value' lines, no XML "
                "from XMG, and no .smg, .rcg or .cfg file; "
                f'to use one from elsewhere, write grammar = "FILE" in {PROJECT_FILE}'
            )
            raise TreewrightError(message, code="no-grammar")
        if len(self.grammars) > 1:
            names = [path.name for path in self.grammars]
            message = (
                f"{listing(names)} could each be the grammar; "
                f'choose one by writing grammar = "{names[0]}" in {PROJECT_FILE}'
            )
            place = Span.start_of(str(self.project_file or self.grammars[0]))
            raise TreewrightError(message, place, "ambiguous-grammar")
        return self.grammars[0]


def root_of(sources: Sources, path: Path) -> Path:
    start = path if not sources.is_file(path) and path.is_dir() else path.parent
    upwards = (start, *start.parents)
    return next((folder for folder in upwards if sources.is_file(folder / PROJECT_FILE)), start)


def enter_project(sources: Sources, root: Path) -> tuple[Path | None, Settings]:
    """Its project file and its settings. Its limits hold from now on."""
    path = root / PROJECT_FILE if sources.is_file(root / PROJECT_FILE) else None
    settings = read_settings(sources.text(path), path) if path else Settings()
    adopt(settings.limits)
    return path, settings


def find_layout(sources: Sources, root: Path, overrides: Overrides) -> Layout:
    project_file, settings = enter_project(sources, root)
    problems = list(settings.problems)

    roles_in = cache(partial(_roles, sources))

    def files(role: Role, overridden: Sequence[Path]) -> tuple[Path, ...]:
        if overridden:
            return tuple(dict.fromkeys(overridden))
        if setting := settings.given.get(role.value):
            return _named(sources, root, setting, problems)
        found = _found(roles_in(root), role, problems)
        if not found and overrides.grammar and not project_file and role is not Role.SUITE:
            return _found(roles_in(overrides.grammar.parent), role, problems)
        return found

    grammars = files(Role.GRAMMAR, [overrides.grammar] if overrides.grammar else [])
    lemmas, morphs = files(Role.LEMMAS, overrides.lemmas), files(Role.FORMS, overrides.morphs)
    suites = files(Role.SUITE, ())
    frames, types = files(Role.FRAMES, overrides.frames), files(Role.TYPES, overrides.types)
    if types and not overrides.types and Role.TYPES.value not in settings.given:
        mains = filter(is_metagrammar, (*grammars, *frames))
        if declaring := [main for main in mains if whole_of(sources, main).has_frame_types]:
            problems += _passed_over(types, declaring, Role.TYPES)
            types = ()
    problems += _saved_as_text(sources.files_in(root), {*grammars, *lemmas, *morphs, *suites})
    written = settings.given.get("axiom")
    axiom = overrides.axiom or (written.values[0] if written else None)
    return Layout(
        root,
        project_file,
        grammars,
        lemmas,
        morphs,
        suites,
        axiom,
        tuple(problems),
        frames,
        types,
        settings.limits,
        written.span if written and not overrides.axiom else None,
    )


def _named(
    sources: Sources, root: Path, setting: Setting, problems: list[Problem]
) -> tuple[Path, ...]:
    paths = []
    for pattern in setting.values:
        literal = as_spelt_on_disk(absolute(root / pattern))
        if sources.is_file(literal) or not any(wildcard in pattern for wildcard in "*?["):
            paths.append(literal)
            continue
        # Path.glob takes neither an absolute pattern nor, before Python 3.13, a final `**`.
        names = glob.glob(pattern, root_dir=root, recursive=True)  # noqa: PTH207
        matches = sorted(filter(sources.is_file, (absolute(root / name) for name in names)))
        if not matches:
            message = f"no file matches '{pattern}'"
            problems.append(Problem("missing-file", "warning", message, setting.span))
        paths += matches
    return tuple(dict.fromkeys(paths))


def _roles(sources: Sources, folder: Path) -> list[tuple[Path, Role | None]]:
    wholes = outermost(sources, folder)
    roles: list[tuple[Path, Role | None]] = [
        *((path, role_of(sources, path)) for path in sources.files_in(folder)),
        *((whole.files[0], role) for whole in wholes for role in roles_of_metagrammar(whole)),
    ]
    grammars = [path for path, role in roles if role is Role.GRAMMAR]
    idle = [
        p for p in grammars if grammars[1:] and (is_export(sources, p) or is_blank_smg(sources, p))
    ]
    return [pair for pair in roles if pair[0] not in idle or idle == grammars]


def _found(
    roles: Sequence[tuple[Path, Role | None]], role: Role, problems: list[Problem]
) -> tuple[Path, ...]:
    """Sources win over XML, so that converting or compiling never doubles the entries."""
    paths = [path for path, own in roles if own is role]
    written = [path for path in paths if not has_xml_suffix(path)]
    if not written or role is Role.TYPES:  # Those are XML under any suffix.
        return tuple(paths)
    problems += _passed_over([path for path in paths if path not in written], written, role)
    return tuple(written)


def _saved_as_text(paths: Sequence[Path], used: set[Path]) -> Iterator[Problem]:
    """Notepad adds that suffix unasked."""
    for path in paths:
        is_meant = path.name.lower().endswith(_AS_TEXT) and path.with_suffix("") not in paths
        if is_meant and path not in used:
            message = f"this file is not used, as its name ends in '.txt'; call it '{path.stem}'"
            yield Problem("passed-over", "note", message, Span.start_of(str(path)))


def _passed_over(paths: Sequence[Path], written: Sequence[Path], role: Role) -> Iterator[Problem]:
    """Not those that are named as what is made from a source."""
    names = {name for path in written for name in (path.name, path.stem, f"{path.stem}_more")}
    for path in paths:
        if stem(path) not in (*names, "more"):
            message = (
                f"this file is not used, as the folder has {listing([p.name for p in written])}; "
                f"to use it, name it under '{role.value}' in {PROJECT_FILE}"
            )
            yield Problem("passed-over", "note", message, Span.start_of(str(path)))
