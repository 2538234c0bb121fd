"""All that parsing needs of a metagrammar besides its records, as plain data.

With the catalogue and the records in a cache, no class is read, and the compiler is not imported.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from metagrammar.compiler.building import Builder
from metagrammar.compiler.records import RECORD_SHAPE, FamilyRecord
from metagrammar.language import graphs
from parser_core.grammar import Family, Grammar, LoadedFamily
from parser_core.plain_data import PLACE, PROBLEM, Either, Store, problem_of, problem_row
from parser_core.problems import Span

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation


class Catalogue(TypedDict):
    files: list[str]
    classes: dict[str, Sequence[Any]]
    """The number of its file, its line, the place of its name, the classes that it uses, and the
    words of its text."""
    families: dict[str, Sequence[Any]]
    """The key of its record, how often it is valued, and whether it is free of errors."""
    problems: list[Sequence[Any]]
    declared: dict[str, list[str] | None]
    preference: Sequence[str] | None
    has_meanings: bool


CATALOGUE_SHAPE = {
    "files": [str],
    "classes": {str: (int, int, PLACE, [str], [str])},
    "families": {str: (str, int, bool)},
    "problems": [PROBLEM],
    "declared": {str: Either([str], None)},
    "preference": Either([str], None),
    "has_meanings": bool,
}


def catalogue_of(compilation: "Compilation") -> Catalogue | None:
    """None unless it is a grammar that can be used as it stands."""
    from metagrammar.compiler.reach import words_of

    program = compilation.program
    if not program.describes_trees or program.is_partial or compilation.blocking_errors():
        return None
    numbers = {file: number for number, file in enumerate(program.files)}
    return Catalogue(
        files=list(numbers),
        classes={
            name: (numbers[c.file], c.line, c.name_span[1:], c.uses, sorted(words_of(c.syntax)))
            for name, c in program.classes.items()
        },
        families={
            name: (compilation.key(name), compilation.copies(name), compilation.is_whole(name))
            for name in compilation.family_names
        },
        problems=list(map(problem_row, program.problems)),
        declared={
            name: None if values is None else sorted(values)
            for name, values in program.features.items()
        },
        preference=compilation.preference,
        has_meanings=program.has_meanings,
    )


class _Class(NamedTuple):
    file: str
    line: int
    name_span: Span
    uses: Sequence[str]
    words: Sequence[str]


class CataloguedGrammar:
    """What the cache lacks, and why a family is empty, is asked of the `compilation`."""

    def __init__(
        self,
        catalogue: Catalogue,
        records: Store,
        compilation: "Callable[[], Compilation]",
    ) -> None:
        self._records, self._compilation = records, compilation
        files, preference = catalogue["files"], catalogue["preference"]
        self._preference = None if preference is None else tuple(preference)
        self._classes: Mapping[str, _Class] = {
            name: _Class(files[file], line, Span(files[file], *place), uses, words)
            for name, (file, line, place, uses, words) in catalogue["classes"].items()
        }
        families = {name: self._family(name, *rest) for name, rest in catalogue["families"].items()}
        declared = {
            name: None if values is None else frozenset(values)
            for name, values in catalogue["declared"].items()
        }
        self.grammar = Grammar(
            families,
            list(map(problem_of, catalogue["problems"])),
            declared or None,
            {name: each.name_span for name, each in self._classes.items() if name not in families},
            preference=self._preference,
        )

    def _family(self, name: str, key: str, copies: int, is_whole: bool) -> Family:
        return Family(
            name,
            self._classes[name].name_span,
            partial(self._load, name, key, copies),
            cache(partial(self._atoms, name)),
            lambda: self._compilation().diagnose(name),
            lambda: is_whole,
        )

    def _atoms(self, name: str) -> set[str]:
        classes = self._classes
        reached = graphs.reached(lambda each: classes[each].uses, [name])
        return set[str]().union(*(classes[each].words for each in reached))

    def _load(self, name: str, key: str, copies: int) -> LoadedFamily:
        record: FamilyRecord | None = self._records.get(key, RECORD_SHAPE)
        # A limit and the clauses of a lexicon lead to problems, which cite the classes' text.
        if record is None or record["limit"] or any(entry[-1] for entry in record["entries"]):
            return self._compilation().load(name)
        builder, span = Builder(record, self._classes), self._classes[name].name_span
        entries = builder.entries(name, copies, self._preference)
        return LoadedFamily([entry.schema(span) for entry in entries if entry.root], [])
