"""Loads the files that TuLiPA's flags name, and no others."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from lexconverter.decoding import is_xml
from parser_core.parsing import parse
from parser_core.problems import Span, TreewrightError
from parser_core.rcg.grammar import RangeGrammar
from treewright.files import existing
from treewright.project.layout import Layout, Overrides
from treewright.project.named import read_pipes
from treewright.project.range_grammars import is_range_grammar, read_range_grammar
from treewright.project.snapshot import Snapshot
from treewright.project.workspace import Workspace
from treewright.results import Result

_DEFAULT_AXIOM = "v"


class _NamedFiles(Workspace):
    def layout(self, path: Path) -> Layout:
        named = self._overrides
        layout = Layout(path.parent, None, (path,), named.lemmas, named.morphs, (), named.axiom, ())
        return replace(layout, frames=named.frames, types=named.types)


class TreeEngine:
    def __init__(self, snapshot: Snapshot, given: Mapping[str, str]) -> None:
        try:
            self.formalism = snapshot.tree_formalism
        except TreewrightError as error:
            if error.problem.code != "no-lexicon":
                raise
            message = "the grammar has anchors, so it needs lemmas (-l) and forms (-m)"
            raise TreewrightError(message, code="no-lexicon") from None
        self._axiom = snapshot.axiom
        self._polarity = "-nofiltering" not in given
        self._max_pending = int(given["-k"]) if "-k" in given else None
        self.caveats = snapshot.caveats

    def parse(self, sentence: str, tokens: Sequence[str]) -> Result:
        analysis = parse(
            self.formalism.parser,
            tokens,
            self._axiom,
            polarity=self._polarity,
            max_pending=self._max_pending,
        )
        return Result(sentence, analysis, self.formalism)


class RangeEngine:
    def __init__(self, grammar: RangeGrammar, given: Mapping[str, str]) -> None:
        from parser_core.rcg.parser import RangeParser
        from treewright.formalisms.ranges import RangeFormalism

        for problem in grammar.problems:
            if problem.severity == "error":
                raise TreewrightError(problem.message, problem.span, problem.code)
        self.grammar = grammar
        self.formalism = RangeFormalism(RangeParser(grammar))
        self.formalism.parser.method(grammar.start)  # It raises for a start without a clause.
        self._axiom = given.get("-a", grammar.start)

    def parse(self, sentence: str, tokens: Sequence[str]) -> Result:
        analysis = self.formalism.parser.parse(tokens, self.grammar.start)
        return Result(sentence, analysis, self.formalism)

    def caveats(self) -> list[str]:
        note = f"-a has no effect: the grammar names its start symbol, '{self.grammar.start}'"
        return [note] if self._axiom != self.grammar.start else []


def load(given: Mapping[str, str]) -> tuple[TreeEngine | RangeEngine, Workspace]:
    """Raises if the files cannot be used."""
    path = existing(given["-g"])
    lemmas, morphs, frames, types = (
        (existing(given[flag]),) if flag in given else () for flag in ("-l", "-m", "-f", "-th")
    )
    axiom = given.get("-a", _DEFAULT_AXIOM)
    named = Overrides(path, lemmas, morphs, axiom, frames, types)
    workspace = _NamedFiles(named)
    read_pipes(workspace, named, path)
    if "-c" in given or "-r" in given or ("-lcfrs" in given and path.suffix != ".cfg"):
        grammar = _range_grammar(workspace.text(path), str(path), context_free="-c" in given)
    elif is_range_grammar(workspace.sources, path):
        grammar = read_range_grammar(workspace.sources, path)
    else:
        return TreeEngine(workspace.snapshot(path), given), workspace
    return RangeEngine(grammar, given), workspace


def _range_grammar(text: str, file: str, *, context_free: bool) -> RangeGrammar:
    from metagrammar.rcg_xml import read_rcg_xml
    from metagrammar.xml_roots import is_rcg_xml
    from parser_core.rcg.reading import read_cfg, read_rcg

    if not (is_xml(text) and text.rstrip().endswith(">") and "</" in text):  # Not `<S> -> a`.
        return (read_cfg if context_free else read_rcg)(text, file)
    if context_free or not is_rcg_xml(text):
        wanted = "-c needs a CFG as text" if context_free else "-r and -lcfrs need an RCG"
        raise TreewrightError(f"{wanted}, which this XML is not", Span.start_of(file), "wrong-kind")
    return read_rcg_xml(text, file)
