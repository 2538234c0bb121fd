"""The words, families, features and macros of a project, as far as it can be read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from weakref import WeakKeyDictionary

from lexconverter.checks.summaries import FamilySummary, summary_of
from lexconverter.files import LexiconFile, Macro
from lexconverter.model import lexicon_of
from metagrammar.compiler.compilation import Compilation
from metagrammar.language.program import Program
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.grammar import Family
from parser_core.hypertags import category_family
from parser_core.lexicon import Lexicon
from parser_core.problems import TreewrightError
from treewright.editing.knowledge.sketches import Sketch, sketch
from treewright.editing.knowledge.skimming import Skimmed, skim
from treewright.editing.knowledge.usage import usage
from treewright.project.roles import Role, role_of
from treewright.project.snapshot import Snapshot
from treewright.project.workspace import Workspace

_in_use: WeakKeyDictionary[Lexicon, dict[str, set[str]]] = WeakKeyDictionary()


def features_of(lexicon: Lexicon) -> Iterator[Feature]:
    """Those of its models."""
    for form in lexicon.forms.models:
        yield from form.features
    for lemma in lexicon.lemmas.models:
        yield from Structure(lemma.filters).walk()
        yield from (equation.feature for equation in lemma.equations)


class Knowledge:
    """Lives for one request. What cannot be read is empty; nothing here raises."""

    def __init__(self, workspace: Workspace, path: Path) -> None:
        self.workspace = workspace
        self.path = path

    @cached_property
    def snapshot(self) -> Snapshot | None:
        with suppress(TreewrightError):
            return self.workspace.snapshot(self.path)
        return None

    @cached_property
    def files(self) -> Sequence[LexiconFile]:
        """The project's lexicons, and the file in hand even if the project does not use it."""
        files = self.snapshot.lexicon_files if self.snapshot else ()
        if any(file.file == str(self.path) for file in files):
            return files
        own = self.workspace.lexicon_file(self.path)
        return (*files, own) if own else files

    @cached_property
    def lexicon(self) -> Lexicon:
        if self.snapshot and self.files is self.snapshot.lexicon_files:
            return self.snapshot.lexicon
        return lexicon_of(self.files)

    @cached_property
    def compilation(self) -> Compilation | None:
        return self.snapshot.compilation if self.snapshot else None

    @property
    def program(self) -> Program | None:
        return self.compilation.program if self.compilation else None

    @property
    def families(self) -> Mapping[str, Family]:
        return self.snapshot.grammar.families if self.snapshot and self.snapshot.grammar else {}

    @property
    def has_hypertags(self) -> bool:
        return bool(self.snapshot and self.snapshot.grammar and self.snapshot.grammar.by_hypertags)

    @cached_property
    def _skimmed(self) -> Skimmed:
        if self.compilation or not (self.snapshot and self.snapshot.grammar):
            return Skimmed({}, {})
        sources, path = self.workspace.sources, self.snapshot.layout.the_grammar()
        return sources.computed(path, "skimmed", lambda: skim(sources.text(path)))

    def anchor_categories(self, family: str) -> tuple[frozenset[str], bool]:
        """With whether the anchor may have others too."""
        if self.program:
            return sketch(self.program, family)[:2]
        found = self._skimmed.categories.get(family) or {""}
        return frozenset(found - {""}), "" in found

    def family(self, name: str, cat: str = "") -> Family | None:
        """Without a name, the trees that a hypertag of the category chooses from."""
        grammar = self.snapshot.grammar if self.snapshot else None
        if name or not (grammar and cat):
            return self.families.get(name)
        return category_family(grammar, cat) if grammar.by_hypertags or not self.program else None

    def summary(self, name: str, cat: str = "") -> FamilySummary | None:
        """Of a family whose trees can be had without compiling."""
        family, compilation = self.family(name, cat), self.compilation
        if not family:
            return None
        if compilation and not family.is_loaded and not compilation.cached_record(name):
            return None
        return summary_of(family) if family.trees else None

    def nodes(self, family: str, cat: str = "") -> tuple[Sequence[str], Sequence[str]]:
        """The names of its nodes, and of those that are coanchors."""
        if summary := self.summary(family, cat):
            return summary.given_names, [n for n in summary.given_names if n in summary.coanchors]
        found = sketch(self.program, family) if self.program else Sketch(frozenset(), True, (), ())
        return found.nodes, found.coanchors

    @cached_property
    def values_in_use(self) -> Mapping[str, set[str]]:
        """By feature, in the lexicons."""
        if self.lexicon not in _in_use:
            found = _in_use[self.lexicon] = {}
            for feature in features_of(self.lexicon):
                atoms = feature.value.members if isinstance(feature.value, Atoms) else ()
                found.setdefault(feature.name, set()).update(filter(None, atoms))
        return _in_use[self.lexicon]

    @property
    def _in_trees(self) -> Mapping[str, set[str]]:
        return usage(self.program) if self.program else self._skimmed.values

    def features(self) -> list[str]:
        """Those that are declared; failing any, those in use."""
        if self.program and self.program.features:
            return sorted(self.program.features)
        return sorted({*self._in_trees, *self.values_in_use})

    def values(self, feature: str) -> list[str]:
        """Those that are declared; for an open type or with compiled XML, those in use."""
        if self.program and (declared := self.program.features.get(feature)):
            return sorted(declared)
        return sorted({*self._in_trees.get(feature, ()), *self.values_in_use.get(feature, ())})

    def categories(self) -> list[str]:
        """Those that words have."""
        found = {form.cat for form in self.lexicon.forms.models}
        return sorted(found.union(lemma.cat for lemma in self.lexicon.lemmas.models) - {""})

    @cached_property
    def macros(self) -> Mapping[str, Macro]:
        """Lexicons often comment their `include` out, so macro files beside them count too."""
        sources = self.workspace.sources
        beside = [
            p for p in sources.files_in(self.path.parent) if role_of(sources, p) is Role.MACROS
        ]
        files = [*filter(None, map(self.workspace.lexicon_file, beside)), *self.files]
        written = {macro.name: macro for file in files for macro in file.macros}
        return {**self.lexicon.meanings.macros, **written}
