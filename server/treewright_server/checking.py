"""Keeps the diagnostics of every project in use up to date."""

import asyncio
import contextlib
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from treewright.project.metagrammars import is_metagrammar
from treewright.project.settings import PROJECT_FILE
from treewright_server.analysis import Analysis, Report
from treewright_server.documents import Documents
from treewright_server.progress import Progress, ProgressMaker, UserCancelledError
from treewright_server.publisher import Publisher
from treewright_server.translation import breakdown
from treewright_server.worker import JobError, Worker

_PAUSE = 0.003
"""Seconds for a burst of edits to arrive."""
_OVERDUE = 0.25
"""Seconds after which a check that was expected to be quick is treated as a slow one."""
_POLL = 1.0
"""The least seconds between two looks at the disk. Not every editor can watch files."""
_POLL_SHARE = 0.02
"""The most of the time that these looks may take."""


@dataclass
class _Project:
    paths: list[Path] = field(default_factory=list)
    report: Report | None = None
    """None while a check is due."""
    state: object = None
    """Of the disk, at the last check."""
    files: frozenset[Path] = frozenset()
    """At the last check."""
    is_compiling: bool = False
    """The check that is due may be slow, so that what needs no compiling is shown first."""
    has_early: bool = False
    """That has been shown since the last change."""
    is_compiled: bool = False
    """Nothing but open lexicons and suites has changed since the last check."""
    is_declined: bool = False
    """The user cancelled the compiling. It is taken up again on saving, or editing a class."""


class Checking:
    """A project is in use if one of its files is open or was parsed with, if it lies in a workspace
    folder and has been in use, or if its project file is at the top of such a folder.
    """

    def __init__(
        self,
        documents: Documents,
        publisher: Publisher,
        on_disk_change: Callable[[], None],
        progress: ProgressMaker,
    ) -> None:
        self._worker = Worker("checking", documents, patience=10, most_patience=120)
        # A process of its own, as the other may be busy with a family for older text.
        self._linter = Worker("linting", documents, patience=10, most_patience=120)
        self.workers = (self._worker, self._linter)
        self.folders: set[Path] = set()
        self._documents = documents
        self._publisher = publisher
        self._on_disk_change = on_disk_change
        self._progress = progress
        self._projects: dict[Path, _Project] = {}
        self._visited: set[Path] = set()
        self._parsed: Path | None = None
        self._edited: set[Path] = set()
        self._wake = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    def changed(self, path: Path) -> None:
        """A document was opened, edited or closed."""
        self._edited.add(path)
        self._visited.add(path)
        for project in self._projects.values():
            if path in project.paths or path in project.files:
                project.report, project.has_early = None, False
                if is_metagrammar(path) or path.name == PROJECT_FILE:
                    project.is_compiling = True
                    project.is_compiled = project.is_declined = False
        # The work in hand is for older text.
        self.stop()
        self.look_again()

    def parsed_with(self, path: Path) -> None:
        if path != self._parsed:
            self._parsed = path
            self.look_again()

    def look_again(self) -> None:
        """The disk, or the projects in use, may have changed."""
        self._wake.set()
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._run())

    def saved(self) -> None:
        for project in self._projects.values():
            project.is_declined = False
        self.look_again()

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
            self._task = None

    async def _run(self) -> None:
        await asyncio.sleep(_PAUSE)
        while True:
            self._wake.clear()
            for root, project in self._due():
                await self._check_early(root, project)
            # The worker may be held up, by another project or by a large file.
            overdue = asyncio.create_task(self._check_overdue(self._due()))
            try:
                await self._regroup()
                await self._check_what_is_due()
            finally:
                overdue.cancel()
            started = time.monotonic()
            if await self._look_at_disk():
                await asyncio.sleep(_PAUSE)
                continue
            spent = time.monotonic() - started
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(min(max(_POLL, spent / _POLL_SHARE), 10 * _POLL)):
                    await self._wake.wait()

    def paths_in_use(self) -> list[Path]:
        paths = [*self._documents.open, *filter(None, [self._parsed])]
        for folder in sorted(self.folders):
            paths += filter(_is_file, [folder / PROJECT_FILE])
            paths += sorted(p for p in self._visited if p.is_relative_to(folder) and _is_file(p))
        return list(dict.fromkeys(paths))

    def paths_and_folders(self) -> list[Path]:
        """A folder without a project file is a project too, though unchecked until it is opened."""
        return [*self.paths_in_use(), *self.folders]

    async def _regroup(self) -> None:
        paths = self.paths_in_use()
        try:
            groups = await self._worker.run(Analysis.projects, paths)
        except JobError:
            # Each check then fails or succeeds on its own, and says so.
            groups = {path: [path] for path in paths}
        for root in self._projects.keys() - groups.keys():
            del self._projects[root]
            self._publisher.update(root, {})
        for root, members in groups.items():
            project = self._projects.setdefault(root, _Project())
            if set(members) != set(project.paths):
                project.paths, project.report, project.has_early = members, None, False
                project.is_compiled = False
        self._edited.intersection_update(paths)

    def _due(self) -> list[tuple[Path, _Project]]:
        """The project that is being typed in comes first."""
        due = [(root, project) for root, project in self._projects.items() if not project.report]
        return sorted(due, key=lambda item: self._edited.isdisjoint(item[1].paths))

    async def _check_early(self, root: Path, project: _Project) -> None:
        if project.is_compiling and not project.has_early:
            with contextlib.suppress(JobError):  # The full check meets the same fault, and says so.
                found = await self._linter.run(Analysis.check_early, project.paths)
                if not project.report and self._projects.get(root) is project:
                    edited = self._edited.intersection(project.paths)
                    self._publisher.update_early(root, found, edited)
            project.has_early = not project.report

    async def _check_overdue(self, due: list[tuple[Path, _Project]]) -> None:
        await asyncio.sleep(_OVERDUE)
        for root, project in due:
            if not project.report:
                project.is_compiling = True
                await self._check_early(root, project)

    async def _check(self, root: Path, project: _Project, progress: Progress) -> Report:
        families: Sequence[tuple[Path, str]] = []
        if not project.is_compiled:
            families = await self._worker.run(Analysis.uncompiled, project.paths[0])
        project.is_compiling |= bool(families)
        await self._check_early(root, project)
        total = len(families)
        while families:
            progress.report(f"compiling {families[0][1]}", total - len(families), total + 1)
            families = await self._worker.run(Analysis.compile, families)
        if total:
            progress.report("checking trees and entries", total, total + 1)
        return await self._worker.run(Analysis.check, project.paths)

    async def _check_what_is_due(self) -> None:
        for root, project in self._due():
            if project.is_declined:
                await self._check_early(root, project)
                continue
            progress = self._progress(f"Checking {root.name}")
            try:
                report = await progress.during(self._check(root, project, progress))
                project.is_compiled = True
            except UserCancelledError:
                project.is_declined = project.is_compiling = True
                continue
            except JobError as error:
                diagnostic = breakdown(f"the project could not be checked: {error}")
                # With the state of the disk, it is tried again only after a change.
                state = await self._state(project)
                report = Report({project.paths[0]: [diagnostic]}, frozenset(), state)
            project.report, project.files = report, report.files
            project.is_compiling = project.has_early = False
            if project.state != report.state:
                project.state = report.state
                self._on_disk_change()
            edited = self._edited.intersection(project.paths)
            self._edited -= edited
            self._publisher.update(root, report.diagnostics, edited)

    async def _look_at_disk(self) -> bool:
        """Whether a project has changed there."""
        changed = False
        for project in self._projects.values():
            if project.report and await self._state(project) != project.state:
                project.report, project.is_compiled, changed = None, False, True
        return changed

    async def _state(self, project: _Project) -> object:
        try:
            return await self._worker.run(Analysis.state, project.paths)
        except JobError:
            return None


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
