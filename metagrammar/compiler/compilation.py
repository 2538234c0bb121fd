"""A metagrammar whose families are compiled when they are first needed."""

import hashlib
import logging
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

from metagrammar.compiler.building import Builder
from metagrammar.compiler.diagnosis import Diagnosis
from metagrammar.compiler.entries import Entry
from metagrammar.compiler.explosions import limit_problem
from metagrammar.compiler.families import compile_family, first_description
from metagrammar.compiler.lexical import lexical_entries
from metagrammar.compiler.procedures import ProgramProcedures
from metagrammar.compiler.reach import reached, words_of
from metagrammar.compiler.reasons import Reason, Stage
from metagrammar.compiler.records import RECORD_SHAPE, FamilyRecord
from metagrammar.language.furcation import preference_of
from metagrammar.language.program import Class, Program
from metagrammar.language.resolving import calls_of
from metagrammar.language.signature import listed
from metagrammar.solver.description import Principles
from metagrammar.solver.terms import Origin
from parser_core import limits
from parser_core.frames.hierarchy import Constraint, Hierarchy
from parser_core.frames.lexical import Unsolved
from parser_core.grammar import Family, Grammar, LoadedFamily
from parser_core.lexicon import FormEntry, LemmaEntry, LexicalFrame
from parser_core.plain_data import Store
from parser_core.problems import Problem, Related, Span
from parser_core.wording import counted

log = logging.getLogger("treewright.compile")


def log_compiled(name: str, entries: int) -> None:
    log.info("compiled %s: %s", name, counted(entries, "entry", "entries"))


@dataclass(slots=True)
class CompiledFamily:
    entries: list[Entry] = field(default_factory=list)
    lemmas: list[LemmaEntry] = field(default_factory=list)
    forms: list[FormEntry] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


class _LexicalFrames(Mapping[str, Sequence[LexicalFrame]]):
    """A family is compiled when it is looked up."""

    def __init__(self, names: Sequence[str], load: Callable[[str], list[LexicalFrame]]) -> None:
        self._names = dict.fromkeys(names)
        self._load = cache(load)

    def __getitem__(self, name: str) -> Sequence[LexicalFrame]:
        if name not in self._names:
            raise KeyError(name)
        return self._load(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Compilation:
    """`previous` is the compilation before an edit: what the edit left alone is taken over."""

    def __init__(
        self,
        program: Program,
        cache: Store | None = None,
        previous: "Compilation | None" = None,
    ) -> None:
        self.program = program
        self._valued = Counter(value.name for value in program.values)
        self.family_names = list(self._valued)
        self.preference = preference_of(program.principles)
        self._cache = cache
        self._procedures = ProgramProcedures(program)
        self._principles = Principles(program.principles)
        self._diagnosis = Diagnosis(program, self._procedures, self._principles)
        self._reached: dict[str, list[Class]] = {}
        self._keys: dict[str, str] = {}
        self._records: dict[str, tuple[str, FamilyRecord]] = (
            dict(previous._records) if previous else {}
        )
        self._built: dict[str, tuple[Hashable, CompiledFamily]] = (
            dict(previous._built) if previous else {}
        )
        self._reasons: dict[str, tuple[Hashable, dict[Hashable, Reason | None]]] = (
            dict(previous._reasons) if previous else {}
        )
        self._states: dict[str, Hashable] = {}
        self._families: dict[str, tuple[Hashable, Family]] = previous._loaded() if previous else {}

    def reached(self, name: str) -> list[Class]:
        if name not in self._reached:
            self._reached[name] = reached(self.program.classes, [name])
        return self._reached[name]

    def may_write(self, name: str, dimension: str) -> bool:
        return any(dimension in each.outline.dimensions for each in self.reached(name))

    @property
    def hierarchy(self) -> Hierarchy:
        return self._procedures.hierarchy

    def _constraints(self, name: str) -> Sequence[Constraint]:
        """Those that can bear on the class."""
        constraints = self.hierarchy.constraints
        return constraints if constraints and self.may_write(name, "frame") else ()

    def key(self, name: str) -> str:
        """Of all that the trees of a class depend on. Moving a class does not change it."""
        if name not in self._keys:
            program = self.program
            facts = (
                limits.current().of_reading,
                [(principle.name, principle.arguments) for principle in program.principles],
                sorted(program.abbreviations.items()),
                list(map(str, self._constraints(name))),
                [
                    (
                        each.name,
                        each.syntax.digest,
                        each.broken,
                        self._procedures.mutexes(each.name),
                    )
                    for each in self.reached(name)
                ],
            )
            self._keys[name] = hashlib.sha256(ascii(facts).encode()).hexdigest()
        return self._keys[name]

    def is_cached(self, name: str) -> bool:
        return self._cache is not None and self._cache.has(self.key(name))

    def cached_record(self, name: str) -> FamilyRecord | None:
        """If some process has compiled the class as it stands."""
        return self._cache.get(self.key(name), RECORD_SHAPE) if self._cache else None

    def is_compiled(self, name: str) -> bool:
        known = self._records.get(name)
        return (known is not None and known[0] == self.key(name)) or self.is_cached(name)

    def record(self, name: str, *, keep: bool = True) -> FamilyRecord:
        key = self.key(name)
        known = self._records.get(name)
        if known and known[0] == key:
            return known[1]
        record = self.cached_record(name)
        if record is None:
            record = compile_family(self.program.classes[name], self._procedures, self._principles)
            log_compiled(name, len(record["entries"]))
            if self._cache:
                self._cache.put(key, record)
        if keep:
            self._records[name] = key, record
        return record

    def copies(self, name: str) -> int:
        return max(1, self._valued[name])

    def _state(self, name: str) -> Hashable:
        """The key, and the places that trees and reasons may cite."""
        if name not in self._states:
            classes = tuple((each.line, each.name_span) for each in self.reached(name))
            rules = [each.span for each in self.program.principles]
            rules += [each.span for each in self._constraints(name)]
            self._states[name] = self.key(name), self.copies(name), classes, tuple(rules)
        return self._states[name]

    def compile(self, name: str, *, keep: bool = True) -> CompiledFamily:
        state, known = self._state(name), self._built.get(name)
        if known and known[0] == state:
            return known[1]
        family = self._build(name, self.record(name, keep=keep), self.copies(name))
        if keep:
            self._built[name] = state, family
        return family

    def _build(self, name: str, record: FamilyRecord, copies: int) -> CompiledFamily:
        owner, family = self.program.classes[name], CompiledFamily()
        builder = Builder(record, self.program.classes)
        if record["limit"]:
            family.problems.append(limit_problem(self.program, self.reached(name), record))
        family.entries = builder.entries(name, copies, self.preference)
        for written in record["entries"] * copies:
            for item in lexical_entries(builder, written[-1], owner.span(owner.syntax.place)):
                if isinstance(item, LemmaEntry):
                    family.lemmas.append(item)
                elif isinstance(item, FormEntry):
                    family.forms.append(item)
                elif item not in family.problems:
                    family.problems.append(item)
        return family

    def reason(self, name: str) -> Reason | None:
        return self.reason_of_part(name, name, name)

    def reason_of_part(self, name: str, part: str | Origin, subject: str) -> Reason | None:
        """Why no tree of the family has this class or disjunct."""
        if name not in self._reasons or self._reasons[name][0] != self._state(name):
            self._reasons[name] = self._state(name), {}
        known = self._reasons[name][1]
        if (part, subject) not in known:
            known[part, subject] = self._diagnosis.reason(self.program.classes[name], part, subject)
        return known[part, subject]

    def diagnose(self, name: str) -> list[Problem]:
        """Why a class has no entry."""
        owner, record = self.program.classes[name], self.record(name, keep=False)
        if record["entries"] or record["limit"]:
            return []
        reason = self.reason(name)
        if owner.broken or (reason and reason.stage is Stage.UNUSABLE_CLASS):
            reason = self._error_behind(name) or reason
        lack = "tree"
        if self.may_write(name, "lemma") or self.may_write(name, "morpho"):
            lack = "entry"
        elif self.may_write(name, "frame") and not self.may_write(name, "syn"):
            lack = "frame"
        message = f"the class '{name}' has no {lack}{f': {reason.message}' if reason else ''}"
        related = reason.related if reason else ()
        return [Problem("no-model", "warning", message, owner.name_span, related)]

    def _error_behind(self, name: str) -> Reason | None:
        errors = [problem for problem in self.program.problems if problem.severity == "error"]
        for each in self.reached(name):
            for error in errors:
                if error.span and _within(error.span, each.span(each.syntax.place)):
                    message = (
                        f"'{each.name}' has an error on line {error.span.line}: {error.message}"
                    )
                    return Reason(
                        Stage.UNUSABLE_CLASS, message, (Related(error.span, error.message),)
                    )
        return None

    def first_solution(self, name: str) -> Entry | None:
        record = first_description(self.program.classes[name], self._procedures)
        builder = Builder(record, self.program.classes)
        return next((builder.entry(name, name, written) for written in record["entries"]), None)

    def blocking_errors(self) -> list[Problem]:
        """All but those that lie in a class that no valued class reaches."""
        classes = self.program.classes
        used = set(reached(classes, self.family_names))
        idle = [c.span(c.syntax.place) for c in classes.values() if c not in used]
        return [
            problem
            for problem in self.program.problems
            if problem.severity == "error"
            # After a syntax error, there is no telling what the text was meant to be.
            and (problem.code == "syntax" or not any(_within(problem.span, each) for each in idle))
        ]

    @cached_property
    def grammar(self) -> Grammar:
        families = {name: self._family(name) for name in self.family_names}
        self._families = {}
        problems = list(self.program.problems)
        # A value line that has lost its class is the one place to say so.
        for name, span in listed(self.program.declarations, "value"):
            if name not in families:
                causes = [each for each in problems if each.span == span] or self.blocking_errors()
                families[name] = Family(name, span, partial(LoadedFamily, (), causes[:1]))
        unvalued = {
            c.name: c.name_span for c in self.program.classes.values() if c.name not in families
        }
        declared = self.program.features or None
        return Grammar(families, problems, declared, unvalued, preference=self.preference)

    @cached_property
    def lexical_frames(self) -> Mapping[str, Sequence[LexicalFrame]]:
        """The frames and interfaces of each valued class."""

        def load(name: str) -> list[LexicalFrame]:
            span, family = self.program.classes[name].name_span, self.compile(name)
            frames = [
                LexicalFrame(e.name, name, e.frame, e.interface, span) for e in family.entries
            ]
            return frames or Unsolved(lambda: [*family.problems, *self.diagnose(name)])

        return _LexicalFrames(self.family_names, load)

    def _family(self, name: str) -> Family:
        """The very same as before an edit that left it alone, as much is cached by family."""
        state, family = self._families.get(name, (None, None))
        if family is None or state != self._state(name):
            family = Family(name, self.program.classes[name].name_span, partial(self.load, name))
        # Also for one that is kept, or it would hold on to its old compilation.
        family.load = partial(self.load, name)
        family.atoms = cache(partial(self._atoms, name))
        family.diagnose = partial(self.diagnose, name)
        family.is_whole = cache(partial(self.is_whole, name))
        return family

    def _loaded(self) -> dict[str, tuple[Hashable, Family]]:
        if "grammar" not in vars(self):
            return self._families
        families = (self.grammar.families[name] for name in self.family_names)
        return {each.name: (self._state(each.name), each) for each in families if each.is_loaded}

    def is_whole(self, name: str) -> bool:
        known = self.program.classes
        return all(
            not each.broken and all(call.name.text in known for call in calls_of(each))
            for each in self.reached(name)
        )

    def _atoms(self, name: str) -> set[str]:
        return set[str]().union(*(words_of(each.syntax) for each in self.reached(name)))

    def load(self, name: str) -> LoadedFamily:
        family, span = self.compile(name), self.program.classes[name].name_span
        trees = [each.schema(span) for each in family.entries if each.root]
        return LoadedFamily(trees, family.problems)


def _within(span: Span | None, whole: Span) -> bool:
    return span is not None and span.file == whole.file and whole.contains(span.line, span.column)
