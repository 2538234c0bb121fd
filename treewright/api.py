"""The library's entry points."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from parser_core.problems import Problem, TreewrightError
from treewright.files import absolute, existing, write_atomically
from treewright.project.layout import Overrides
from treewright.project.named import workspace_for
from treewright.project.roles import is_grammar
from treewright.project.sources import Sources
from treewright.project.workspace import Workspace
from treewright.results import Result

if TYPE_CHECKING:
    from treewright.trees import Trees

StrPath = str | os.PathLike[str]


class Project:
    """A grammar with its lexicons, made by `load`. Each call sees the files as they are then."""

    def __init__(self, workspace: Workspace, path: Path) -> None:
        self._workspace = workspace
        self.root: Path = workspace.snapshot(path).root

    def parse(
        self,
        sentence: str,
        axiom: str | None = None,
        *,
        max_pending: int | None = None,
        partial: bool = False,
        lattice: bool = False,
    ) -> Result:
        """Raises `TreewrightError` if the grammar or a whole lexicon cannot be read.

        `max_pending` bounds the pending arguments of tree tuples. With `partial`, a sentence
        without a parse gets its best cover by constituents. With `lattice`, it may have
        alternatives: `John (sees | looks at) (the | ) man`.
        """
        return self._workspace.snapshot(self.root).parse(
            sentence, axiom, max_pending=max_pending, partial=partial, lattice=lattice
        )

    def generate(
        self,
        length: int | None = None,
        *,
        semantics: str | None = None,
        seed: int | None = None,
        axiom: str | None = None,
    ) -> Iterator[str]:
        """Distinct sentences of up to `length` words, as they are asked for.

        They come shortest first, or with a `seed` at random. With `semantics`, they express it.
        """
        from treewright.generating import Generation

        generation = Generation(self._workspace.snapshot(self.root), axiom)
        if not isinstance(semantics, str | None):
            raise TypeError('semantics must be one string, such as " ".join(parse.semantics)')
        if semantics is not None and seed is not None:
            raise ValueError("give either semantics or a seed")
        if semantics is not None:
            return generation.realisations(semantics, length)
        if seed is not None:
            return generation.sample(seed, length)
        if length is None:
            raise ValueError("give a length, semantics or a seed")
        return generation.sentences(length)

    def show(self, name: str, *, unfold: bool = False) -> "Trees":
        """The trees of a family or class, or those that a word anchors.

        With `unfold`, the plain trees that factorised ones stand for, with at most one round of
        each star. Each is built when it is asked for.
        """
        from treewright.showing import exhibit
        from treewright.trees import Trees

        found = exhibit(self._workspace.snapshot(self.root), name)
        return Trees(found.unfolded() if unfold else found)

    def check(self) -> list[Problem]:
        """Every problem of the project's files, in file order."""
        return self._workspace.check(self.root)

    def __repr__(self) -> str:
        return f"<Project {self.root}>"


def load(
    path: StrPath = ".",
    *,
    grammar: StrPath | None = None,
    lemmas: StrPath | Iterable[StrPath] = (),
    morphs: StrPath | Iterable[StrPath] = (),
    axiom: str | None = None,
    frames: StrPath | None = None,
    types: StrPath | None = None,
) -> Project:
    """The project of a folder or file. The other arguments override its project file."""
    start = existing(path)
    if grammar is None and start.is_file() and is_grammar(Sources(), start):
        grammar = start
    overrides = Overrides(
        existing(grammar) if grammar else None,
        _all(lemmas),
        _all(morphs),
        axiom,
        _all(frames or ()),
        _all(types or ()),
    )
    return Project(workspace_for(overrides, start), start)


def convert(source: StrPath, output: StrPath | None = None) -> str:
    """A text lexicon as XML, or an XML one as text; also written to `output`, if that is given.

    Raises `TreewrightError` at the file's first error, and then writes nothing.
    """
    path, target = existing(source), absolute(output) if output else None
    text, problems = workspace_for(Overrides(), path).converted(path, target)
    if text is None:
        first = next(problem for problem in problems if problem.severity == "error")
        raise TreewrightError(first.message, first.span, first.code)
    if target:
        from treewright.project.outputs import require_room_for_lexicon

        require_room_for_lexicon(target, text)
        write_atomically(target, text)
    return text


def _all(paths: StrPath | Iterable[StrPath]) -> tuple[Path, ...]:
    return (
        (existing(paths),) if isinstance(paths, str | os.PathLike) else tuple(map(existing, paths))
    )
