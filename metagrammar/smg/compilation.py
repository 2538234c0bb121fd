"""An SMG metagrammar, whose families are compiled when they are first needed."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial

from metagrammar.smg import checks
from metagrammar.smg.crossing import Crosser
from metagrammar.smg.families import CompiledFamily, compile_family
from metagrammar.smg.halves import NOT_SHARED, features_of_halves
from metagrammar.smg.program import Program
from metagrammar.smg.reader import read_smg
from metagrammar.smg.singletons import lone_variables
from parser_core.grammar import Family, Grammar, LoadedFamily, TreeSchema
from parser_core.problems import Problem, in_file_order


class SmgCompilation:
    """A family has the name of the class that its trees start from, which supplies nothing."""

    def __init__(self, program: Program, lexical: frozenset[str] = frozenset()) -> None:
        self.program, self.document = program, program.document
        self._lexical = lexical
        self._crosser = Crosser(program)
        self._for_lexicon = self
        self.family = cache(self._compile)

    @classmethod
    def of_text(cls, text: str, file: str) -> "SmgCompilation":
        return cls(Program(read_smg(text, file)))

    @cached_property
    def _features(self) -> frozenset[str] | None:
        return features_of_halves(self.program)

    def for_lexicon(self, features: Callable[[], Iterable[str]]) -> "SmgCompilation":
        """Nodes that share a whole half must also share the features that only words have."""
        if self._features is None:
            return self
        lexical = frozenset(features()) - self._features - NOT_SHARED
        if lexical != self._for_lexicon._lexical:
            self._for_lexicon = SmgCompilation(self.program, lexical) if lexical else self
        return self._for_lexicon

    def _compile(self, name: str) -> CompiledFamily:
        features = self._lexical.union(self._features or ())
        return compile_family(self.program, self._crosser, features, name)

    @cached_property
    def static_problems(self) -> list[Problem]:
        """Those that show without crossing any class."""
        return in_file_order([*self.program.problems, *checks.unmatched_resources(self.program)])

    @cached_property
    def grammar(self) -> Grammar:
        program, crosser = self.program, self._crosser
        names = {*crosser.heads, *(n for n in crosser.others if self.family(n).trees)}
        # An entry that names a broken class is not to blame.
        names.update(name for name in program.broken if not program.heirs[name])
        families = {
            name: Family(
                name,
                written.name.span,
                partial(self._load, name),
                diagnose=partial(self.diagnose, name),
                is_whole=lambda: not program.damaged,
            )
            for name, written in program.classes.items()
            if name in names
        }
        return Grammar(families, self.static_problems, by_hypertags=True)

    def _load(self, name: str) -> LoadedFamily:
        if name in self.program.broken:
            return LoadedFamily((), self.errors_behind(name)[:1])
        return LoadedFamily(self.family(name).trees, self.family(name).problems)

    @cached_property
    def families(self) -> dict[str, CompiledFamily]:
        """Also those that came to nothing. Compiles them all."""
        return {name: self.family(name) for name in (*self._crosser.heads, *self._crosser.others)}

    def trees_of(self, name: str) -> list[TreeSchema]:
        """Those that a class takes part in, itself or by an heir."""
        return [tree for tree in self.grammar.trees() if name in tree.trace]

    def errors_behind(self, name: str) -> list[Problem]:
        """Those in the text of a class and its ancestors."""
        spans = [self.program.classes[each].span for each in self.program.ancestry(name)]
        return [
            problem
            for problem in self.program.problems
            if problem.severity == "error"
            and problem.span
            and any(map(problem.span.overlaps, spans))
        ]

    @cached_property
    def _diagnosis(self) -> checks.Diagnosis:
        return checks.Diagnosis(self.program, self.families)

    def diagnose(self, name: str) -> list[Problem]:
        """Why a class, of any kind, is in no tree. Nothing if it is in one."""
        if name in self.program.broken:
            return self.errors_behind(name)
        return self._diagnosis.of_class(name)

    def failed_crossings(self, name: str) -> list[Problem]:
        """A note for each reason that keeps the class out of some combination."""
        return self._diagnosis.failed_crossings(name)

    @cached_property
    def problems(self) -> list[Problem]:
        """All of them, but for the checks that every grammar of trees gets."""
        own = [problem for family in self.families.values() for problem in family.problems]
        neutral = (each for family in self.families.values() for each in family.crossings.neutral)
        own += lone_variables(self.program, neutral)
        return in_file_order([*self.static_problems, *own, *self._diagnosis.idle_classes()])
