"""A project as plain data, for a process that cannot see its files, or must not see them change."""

from pathlib import Path
from typing import Any

from parser_core.limits import Limits, adopt
from parser_core.problems import TreewrightError
from treewright.project.layout import Layout, Overrides
from treewright.project.snapshot import Snapshot
from treewright.project.workspace import Workspace

_ROLES = ("lemmas", "morphs", "frames", "types")


def packed(snapshot: Snapshot) -> dict[str, Any]:
    """All that a parse depends on. Paths stay as they are here."""
    sources, layout, overrides = snapshot.sources, snapshot.layout, snapshot.overrides
    texts, failures = {}, {}
    for path in snapshot.files:
        if path != layout.project_file and sources.is_file(path):
            try:
                texts[str(path)] = sources.text(path)
            except TreewrightError as error:
                failures[str(path)] = error.problem.message
    return {
        "root": str(layout.root),
        "grammars": list(map(str, layout.grammars)),
        "axiom": layout.axiom,
        "limits": layout.limits._asdict(),
        "roles": {role: list(map(str, getattr(layout, role))) for role in _ROLES},
        "overridden": [name for name in ("grammar", "axiom", *_ROLES) if getattr(overrides, name)],
        "texts": texts,
        "failures": failures,
    }


def unpacked(project: dict[str, Any]) -> Snapshot:
    roles: dict[str, Any] = {
        role: tuple(map(Path, files)) for role, files in project["roles"].items()
    }
    root, grammars = Path(project["root"]), tuple(map(Path, project["grammars"]))
    adopt(limits := Limits(**project["limits"]))
    layout = Layout(
        root, None, grammars, suites=(), axiom=project["axiom"], problems=(), limits=limits, **roles
    )
    given: dict[str, Any] = {"grammar": next(iter(grammars), None), "axiom": layout.axiom, **roles}
    workspace = _Shipped(layout, Overrides(**{name: given[name] for name in project["overridden"]}))
    workspace.sources.leave_disk(
        {Path(file): text for file, text in project["texts"].items()},
        {Path(file): reason for file, reason in project["failures"].items()},
    )
    return workspace.snapshot(root)


class _Shipped(Workspace):
    def __init__(self, layout: Layout, overrides: Overrides) -> None:
        super().__init__(overrides)
        self._layout = layout

    def layout(self, path: Path) -> Layout:
        return self._layout
