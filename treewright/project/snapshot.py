"""A project as it stands at one moment."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexconverter.files import Kind
from lexconverter.model import lexicon_of
from parser_core import limits
from parser_core.grammar import Grammar
from parser_core.lexicon import NO_FAMILY, VOID_FAMILY, Lexicon
from parser_core.problems import Problem, Span, TreewrightError, in_file_order
from parser_core.rcg.grammar import RangeGrammar
from parser_core.tag.templates import Templates
from parser_core.tokens import nfc
from parser_core.wording import printable
from treewright.formalisms import Formalism
from treewright.project.encodings import encoding_problems
from treewright.project.grammars import Grammars
from treewright.project.layout import DEFAULT_AXIOM, Layout, Overrides
from treewright.project.lexicons import LexiconFiles
from treewright.project.meanings import MeaningFiles
from treewright.project.metagrammars import Whole, is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.sources import Sources
from treewright.results import Result
from treewright.suites import Word, unknown_axioms

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation
    from metagrammar.smg.compilation import SmgCompilation
    from parser_core.tag.parser import TagParser
    from treewright.formalisms.trees import TreeFormalism


class Snapshot:
    def __init__(
        self,
        sources: Sources,
        layout: Layout,
        overrides: Overrides,
        read: LexiconFiles,
        meaning_files: MeaningFiles,
        grammars: Grammars,
        grammar_files: Sequence[Path],
        strays: Sequence[Whole],
    ) -> None:
        """`strays` are the metagrammars of the project's folder that it does not use."""
        self.layout = layout
        self.root = layout.root
        self.lexicon_files = tuple(read.files)
        own = [layout.project_file] if layout.project_file else []
        self.files = (*own, *grammar_files, *read.paths, *meaning_files.paths)
        self.sources = sources
        self.overrides = overrides
        self._read = read
        self._meaning_files = meaning_files
        self._grammars = grammars
        self.strays = strays

    @cached_property
    def lexicon(self) -> Lexicon:
        return lexicon_of(self.lexicon_files, self._meaning_files.meanings(self.lexicon_files))

    def _lexical_features(self) -> Iterator[str]:
        for file in self.lexicon_files:
            yield from (feature.name for form in file.forms.models for feature in form.features)
            yield from (e.feature.name for lemma in file.lemmas.models for e in lemma.equations)

    @cached_property
    def _loaded(self) -> Templates | RangeGrammar | TreewrightError:
        try:
            return self._grammars.load(self.layout.the_grammar(), self._lexical_features)
        except TreewrightError as error:
            return error

    @property
    def grammar(self) -> Grammar | None:
        """If it is one of trees."""
        return self._loaded.grammar if isinstance(self._loaded, Templates) else None

    @property
    def range_grammar(self) -> RangeGrammar | None:
        """If the grammar is an RCG or a CFG."""
        return self._loaded if isinstance(self._loaded, RangeGrammar) else None

    @property
    def axiom(self) -> str:
        grammar, axiom = self.range_grammar, self.layout.axiom
        if grammar is None:
            return axiom or DEFAULT_AXIOM
        # The project's axiom is for the project's grammar.
        is_foreign = self.overrides.grammar and not self.overrides.axiom
        if is_foreign and all(each.head.predicate != axiom for each in grammar.productions):
            return grammar.start
        return axiom or grammar.start

    @property
    def compilation(self) -> "Compilation | None":
        """If the grammar is a metagrammar of XMG."""
        if self.grammar and is_metagrammar(path := self.layout.the_grammar()):
            return self._grammars.compilation(path)
        return None

    @property
    def smg(self) -> "SmgCompilation | None":
        """If the grammar is an SMG metagrammar."""
        if self.grammar and is_smg(path := self.layout.the_grammar()):
            return self._grammars.smg(path, self._lexical_features)
        return None

    @property
    def failures(self) -> list[TreewrightError]:
        """Why whole files cannot be used. Having no grammar at all is no failure."""
        failures = [*self._read.failures.values(), *self._meaning_files.failures.values()]
        if self.layout.grammars and isinstance(self._loaded, TreewrightError):
            failures.insert(0, self._loaded)
        return failures

    @cached_property
    def parser(self) -> "TagParser":
        """Of a grammar of trees. Raises for any other, and if too little can be read."""
        from parser_core.tag.selection import Selector
        from treewright.formalisms.trees import formalism_of

        if isinstance(self._loaded, TreewrightError):
            raise self._loaded
        if isinstance(self._loaded, RangeGrammar):
            place = Span.start_of(str(self.layout.the_grammar()))
            raise TreewrightError("this grammar has no elementary trees", place, "wrong-kind")
        if not self._grammars.describes_trees(self.layout.the_grammar()) and self.compilation:
            error = self.compilation.blocking_errors()[0]
            raise TreewrightError(error.message, error.span, error.code)
        named, failures = self.overrides, self._read.failures | self._meaning_files.failures
        for path in (*named.lemmas, *named.morphs, *named.frames, *named.types):
            if path in failures:
                raise failures[path]
        if not (self.lexicon.lemmas and self.lexicon.forms) and self._loaded.grammar.lexicalized:
            raise self._lack(Kind.FORMS if self.lexicon.lemmas else Kind.LEMMAS)
        return formalism_of(self._loaded.grammar).new_parser(Selector(self._loaded, self.lexicon))

    def _lack(self, kind: Kind) -> TreewrightError:
        paths = self.layout.lemmas if kind is Kind.LEMMAS else self.layout.morphs
        for path in paths:
            if path in self._read.failures:
                return self._read.failures[path]
        for file in self.lexicon_files:
            for problem in file.problems:
                if file.kind is kind and problem.severity == "error":
                    message = f"no entry of this file can be read: {problem.message}"
                    return TreewrightError(message, problem.span, problem.code)
        if paths:
            message = f"expected {kind.noun}, but the file has no entry"
            return TreewrightError(message, Span.start_of(str(paths[0])), "empty-file")
        suffix, flag = (".lex", "-l") if kind is Kind.LEMMAS else (".mph", "-m")
        message = (
            f"the grammar needs {kind.noun} to anchor its trees, and there is none in "
            f"{self.root}; add a {suffix} file, or name one with {flag}"
        )
        for problem in self.layout.problems:
            if problem.span and problem.span.file.lower().endswith(f"{suffix}.txt"):
                message += f"; {Path(problem.span.file).name} is not used, because of its '.txt'"
        return TreewrightError(message, code="no-lexicon")

    @cached_property
    def tree_formalism(self) -> "TreeFormalism":
        """Raises as `parser` does."""
        from treewright.formalisms.trees import formalism_of

        return formalism_of(self.parser.selector.grammar)(self.parser)

    @cached_property
    def formalism(self) -> Formalism:
        """Raises if too little of the project can be read to parse anything."""
        if (grammar := self.range_grammar) is None:
            return self.tree_formalism
        from parser_core.rcg.parser import RangeParser
        from treewright.formalisms.ranges import RangeFormalism

        errors = [problem for problem in grammar.problems if problem.severity == "error"]
        if errors and not grammar.productions:
            raise TreewrightError(errors[0].message, errors[0].span, errors[0].code)
        return RangeFormalism(RangeParser(grammar))

    def parse(
        self,
        sentence: str,
        axiom: str | None = None,
        *,
        explain: bool = True,
        max_pending: int | None = None,
        partial: bool = False,
        lattice: bool = False,
    ) -> Result:
        if max_pending is not None and max_pending < 0:
            raise ValueError("max_pending cannot be negative")
        limits.adopt(self.layout.limits)
        formalism, axiom = self.formalism, axiom or self.axiom
        with limits.metered():
            analysis = formalism.analyse(
                sentence, axiom, explain=explain, max_pending=max_pending, lattice=lattice
            )
            return Result(sentence, analysis, formalism, partial=partial)

    def reading_problems(self) -> list[Problem]:
        return [
            *self.layout.problems,
            *self._meaning_files.standing(self._read.problems),
            *self._meaning_files.problems,
            *(failure.problem for failure in self.failures),
            *(problem for file in self.lexicon_files for problem in file.problems),
            *(self.grammar.problems if self.grammar else ()),
            *(self.range_grammar.problems if self.range_grammar else ()),
        ]

    def caveats(self) -> list[str]:
        """What to bear in mind about any parse, a line each."""
        notes = [note.message for note in self._meaning_files.notes()]
        for problem in encoding_problems(self.sources, self.files, only_small=True):
            assert problem.span
            notes.append(f"{Path(problem.span.file).name}:{problem.span.line}: {problem.message}")
        if self._has_evident_errors():
            notes.append("the project has errors; `treewright check` lists them")
        return list(map(printable, notes))

    def _has_evident_errors(self) -> bool:
        """Whether `problems` has errors, as far as that shows without loading more trees."""
        if self.range_grammar:
            from parser_core.rcg.checks import check_range_grammar

            found = check_range_grammar(self.range_grammar, "", [self.axiom])
            return any(p.severity == "error" for p in (*self.reading_problems(), *found))
        from parser_core.hypertags import lacks_family

        families = self.grammar.families if self.grammar else {}
        loaded = [p for family in families.values() if family.is_loaded for p in family.problems]
        if any(p.severity == "error" for p in (*self.reading_problems(), *loaded)):
            return True
        grammar, known = self.grammar, {*families, NO_FAMILY, VOID_FAMILY}
        return grammar is not None and any(
            lemma.family not in known or lacks_family(grammar, lemma)
            for lemma in self.lexicon.lemmas.models
        )

    @cached_property
    def problems(self) -> list[Problem]:
        from lexconverter.checks import check
        from treewright.formalisms.trees import formalism_of

        problems = [*self.reading_problems(), *encoding_problems(self.sources, self.files)]
        if self.grammar:
            self._grammars.compile_all(self.layout.the_grammar())
        complete = not self._read.failures and not any(
            problem.severity == "error" for problem in self._read.problems
        )
        meaning_files, meanings = self._meaning_files, self.lexicon.meanings
        problems += meaning_files.standing(
            check(self.lexicon_files, self.grammar, complete=complete, meanings=meanings)
        )
        layout, declared = self.layout, self.grammar.declared if self.grammar else None
        if layout.axiom and layout.axiom_span and declared:
            axiom = Word(nfc(layout.axiom), layout.axiom_span)
            problems += unknown_axioms([axiom], declared.get("cat"))
        problems += [*meaning_files.compiled_problems(), *meaning_files.notes()]
        for file in self.lexicon_files:
            if is_metagrammar(Path(file.file)):
                problems += self._grammars.problems(Path(file.file))
        if isinstance(self._loaded, Templates):
            problems += self._grammars.problems(self.layout.the_grammar(), self._lexical_features)
            # A value that is marked as wrong already needs no second mark for its clash.
            marked = [p.span for p in problems if p.code in ("bad-value", "conflicting-values")]
            problems += [
                problem
                for problem in formalism_of(self._loaded.grammar).check(self._loaded, self.lexicon)
                if not any(problem.span and problem.span.overlaps(span) for span in marked if span)
            ]
        return in_file_order([*problems, *self._stray_problems()])

    def _stray_problems(self) -> Iterator[Problem]:
        """Not those in files that the project uses too: these are checked as it uses them."""
        used = set(map(str, self.files)) if len(self.layout.grammars) == 1 else set()
        for whole in self.strays:
            try:
                found = self._grammars.static_problems(
                    whole.files[0], fragment=not whole.has_values
                )
            except TreewrightError as error:
                found = [error.problem]
            yield from (p for p in found if p.span and p.span.file not in used)
