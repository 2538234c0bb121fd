"""Which files share their names with a file."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from lexconverter.files import Kind
from parser_core.problems import TreewrightError
from treewright.project.layout import Layout
from treewright.project.metagrammars import Whole, is_metagrammar, outermost, whole_around, whole_of
from treewright.project.roles import KINDS, Role, role_of
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace


@dataclass(eq=False)
class Part:
    """A project, or a metagrammar or a file that no project uses."""

    layout: Layout | None = None
    wholes: list[Whole] = field(default_factory=list)
    lexicons: dict[Path, Kind] = field(default_factory=dict)
    """Text or XML, with the macro files."""
    suites: list[Path] = field(default_factory=list)
    grammars: list[Path] = field(default_factory=list)
    files: set[Path] = field(default_factory=set)
    fault: TreewrightError | None = None
    """Why the project that it should be a part of cannot be read."""


def parts_around(workspace: Workspace, path: Path, others: Iterable[Path]) -> list[Part]:
    """Those that hold the file, then those that share a file with them, directly or not.

    `others` are files or folders of further projects to look in.
    """
    root = workspace.root_of(path)
    candidates, fault = [], None
    try:
        candidates += parts_in(workspace, root)
    except TreewrightError as error:
        fault = error
    for other in sorted({workspace.root_of(each) for each in others} - {root}):
        with suppress(TreewrightError):
            candidates += parts_in(workspace, other)
    found = [part for part in candidates if path in part.files]
    if not found:
        found = [_outsider(workspace, path, candidates)]
    found[0].fault = fault
    for part in found:  # It grows.
        found += [each for each in candidates if each not in found and each.files & part.files]
    return found


def _of_whole(whole: Whole) -> Part:
    return Part(wholes=[whole], files=set(whole.files))


def parts_in(workspace: Workspace, root: Path) -> list[Part]:
    sources, layout = workspace.sources, workspace.layout(root / "-")
    project = Part(layout, suites=list(layout.suites))
    # Several candidates have nothing to do with each other, unless a lexicon may mean any.
    if len(layout.grammars) == 1 or layout.lemmas:
        project.grammars += layout.grammars
    frames = layout.frames if layout.lemmas else ()
    mains = dict.fromkeys((*project.grammars, *layout.lemmas, *layout.morphs, *frames))
    project.wholes += [whole_of(sources, main) for main in mains if is_metagrammar(main)]
    strays = [whole for whole in outermost(sources, root) if whole.files[0] not in mains]
    for paths, kind in ((layout.lemmas, Kind.LEMMAS), (layout.morphs, Kind.FORMS)):
        for each in paths:
            _add_lexicon(workspace, project, each, kind)
    # Lexicons often comment their `include` out; then any macro file beside them will do.
    for folder in dict.fromkeys([root, *(each.parent for each in layout.lemmas)]):
        for each in sources.files_in(folder):
            if each.suffix.lower() in (".mac", "") and role_of(sources, each) is Role.MACROS:
                _add_lexicon(workspace, project, each, Kind.MACROS)
    project.files.update(project.grammars, project.suites, *(w.files for w in project.wholes))
    project.files.update(filter(None, [layout.project_file]))
    return [project, *(_of_whole(whole) for whole in strays if whole not in project.wholes)]


def _add_lexicon(workspace: Workspace, part: Part, path: Path, kind: Kind) -> None:
    if path in part.lexicons or is_metagrammar(path):
        return
    part.lexicons[path] = kind
    part.files.add(path)
    sources = workspace.sources
    with suppress(TreewrightError):
        if not sources.computed(
            path, "may include", lambda: "include" in sources.text(path).lower()
        ):
            return
    file = workspace.lexicon_file(path)
    for include in file.includes if file else ():
        included = Kind.FORMS if kind is Kind.FORMS else Kind.MACROS
        _add_lexicon(workspace, part, workspace.included_path(path, include), included)


def _outsider(workspace: Workspace, path: Path, candidates: list[Part]) -> Part:
    """A lexicon or a suite that its project does not list is read as if it did."""
    if is_smg(path):
        return Part(grammars=[path], files={path})
    if is_metagrammar(path):
        return _of_whole(whole_around(workspace.sources, path, workspace.root_of(path)))
    root = workspace.root_of(path)
    part = next((p for p in candidates if p.layout and p.layout.root == root), None) or Part()
    role = role_of(workspace.sources, path)
    if role is Role.SUITE:
        part.suites.append(path)
    elif role in KINDS:
        _add_lexicon(workspace, part, path, KINDS[role])
    elif file := workspace.lexicon_file(path):
        _add_lexicon(workspace, part, path, file.kind)
    part.files.add(path)
    return part
