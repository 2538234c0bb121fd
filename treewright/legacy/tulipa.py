"""`treewright tulipa`."""

import logging
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from lexconverter.decoding import decode
from parser_core.problems import LimitError, Span, TreewrightError
from treewright.cli import terminal
from treewright.cli.common import COULD_NOT_RUN, SUCCESS, log_stages, report_failure
from treewright.files import Draft, WriteError, absolute, is_same_file, read_head, read_text, shown
from treewright.legacy.flags import misuse
from treewright.legacy.loading import RangeEngine, load
from treewright.legacy.tokenizers import Tokenizer, Transducer, built_in
from treewright.legacy.tulipa_flags import TULIPA
from treewright.output.text_format import TextFormat, verdict
from treewright.parses import READINGS_SHOWN
from treewright.project.outputs import Source, require_no_source
from treewright.results import Result

log = logging.getLogger("treewright.parse")

NOT_LOADED = 1
"""TuLiPA's status for a grammar that it cannot load."""
MOST_UNASKED = 20_000
"""Parses in one file. Each takes tens of kilobytes."""

_MOST_DRAWN = 10
_INPUTS = ("-g", "-l", "-m", "-f", "-th", "-b", "-fileTokenizer")
_EXCLUSIVE = (("-s", "-b", "-i"), ("-r", "-c"), ("-builtinTokenizer", "-fileTokenizer"))
_RESULT = re.compile(
    r"<(?:parses|dependencies|rcg_forest|rcg)\b|_derivedTree\"|<grammar>\s*(?:</g|<!-- 0 of)"
)


def run(arguments: Sequence[str]) -> int:
    given, _ = TULIPA.read(arguments)
    if "-h" in given:
        print(TULIPA.help())
        return SUCCESS
    _require_sense(given)
    if "-v" in given:
        log_stages()
    try:
        job = _Job(given)
    except TreewrightError as error:
        report_failure(error)
        return NOT_LOADED
    return job.run()


def _require_sense(given: Mapping[str, str]) -> None:
    for flags in _EXCLUSIVE:
        if len(both := [flag for flag in flags if flag in given]) > 1:
            raise misuse(f"{both[0]} and {both[1]} cannot be given together")
    if not any(mode in given for mode in _EXCLUSIVE[0]):
        raise misuse("give -s TEXT, -b FILE or -i; the window's work is done by the editor's panel")
    if "-g" not in given:
        raise misuse("name the grammar with -g FILE")


class _Job:
    def __init__(self, given: Mapping[str, str]) -> None:
        self._given = given
        self._tokenize: Tokenizer = built_in(given.get("-builtinTokenizer", "german"))
        if "-fileTokenizer" in given:
            path = absolute(given["-fileTokenizer"])
            self._tokenize = Transducer(read_text(path, streams=True), str(path))
        self._engine, workspace = load(given)
        log.info("loaded: %s", self._engine.formalism.summary)
        self._has_ranges = isinstance(self._engine, RangeEngine)
        xml_flags = ("-x", "-xg", "-b", "-o") if self._has_ranges else ("-x", "-xg", "-b")
        self._writes_xml = any(flag in given for flag in xml_flags)
        self._writes_dependencies = "-d" in given and not self._has_ranges
        self._offset = int(given.get("--offset", 0))
        self._export = absolute(given["-e"]) if "-e" in given else None
        named = (absolute(given[flag]) for flag in _INPUTS if flag in given)
        self._inputs = [file for path in named for file in workspace.files_of(path)]
        on_screen = "-o" not in given
        self._style = TextFormat(
            relative_to=Path.cwd(),
            read=workspace.text,
            width=terminal.columns() if on_screen else None,
            ascii_only=on_screen and terminal.lacks_unicode(),
            readings=0 if "-n" in given else READINGS_SHOWN,
        )

    def run(self) -> int:
        status = SUCCESS
        for number, (sentence, target) in enumerate(self._work()):
            dependencies = self._dependency_file(number)
            try:
                self._answer(sentence, target, dependencies)
            except WriteError as error:
                status = report_failure(error)
            except TreewrightError as error:  # One sentence does not end a batch.
                status = report_failure(error)
                _discard(target)
                _discard(dependencies)
            except LimitError as error:
                report_failure(TreewrightError(f"'{sentence}' was not written: {error}"))
                status = COULD_NOT_RUN
                _discard(target)
                _discard(dependencies)
        if "-d" in self._given and self._has_ranges:
            _say("note: -d has no effect: only a tree grammar gives dependencies")
        for caveat in self._engine.caveats():
            _say(f"note: {caveat}")
        return status

    def _dependency_file(self, number: int) -> Path | None:
        name = f"dependencies_{number}.xml" if "-b" in self._given else "dependencies.xml"
        return absolute(name) if self._writes_dependencies else None

    def _work(self) -> Iterator[tuple[str, Path | None]]:
        """Each sentence, with the file for its answer; None is standard output."""
        given = self._given
        if "-b" not in given:
            target = absolute(given["-o"]) if given.get("-o", "-") != "-" else None
            self._require_harmless([target] if target else [])
            yield from ((each, target) for each in ([given["-s"]] if "-s" in given else _typed()))
            return
        text = read_text(absolute(given["-b"]), streams=True)
        lines = text.removesuffix("\n").split("\n") if text else []
        stem = given.get("-o", "a.out").removesuffix(".xml") + ("" if self._has_ranges else "_")
        *targets, beyond = (absolute(f"{stem}{number}.xml") for number in range(len(lines) + 1))
        self._require_harmless(targets)
        yield from zip(lines, targets, strict=True)
        if beyond.exists():
            _say(f"note: {shown(beyond, Path.cwd())} and any after it are not from this run")

    def _require_harmless(self, targets: Sequence[Path]) -> None:
        export = [self._export] if self._export else []
        dependencies = set(filter(None, map(self._dependency_file, range(len(targets) or 1))))
        if dependencies.intersection((*targets, *export)):
            raise misuse("-o and -e cannot name a file that -d writes")
        for target in (*targets, *export, *dependencies):
            place = Span.start_of(str(target))
            if any(is_same_file(target, source) for source in self._inputs):
                raise TreewrightError("the output would overwrite a file that is read", place)
            require_no_source(target, but=[Source.EXPORT] * (target == self._export))
            if not target.parent.is_dir():
                raise TreewrightError("the file's folder does not exist", place)
        if self._export and any(is_same_file(self._export, target) for target in targets):
            raise misuse("-e and -o cannot name the same file")

    def _answer(self, sentence: str, target: Path | None, dependencies: Path | None) -> None:
        result = self._engine.parse(sentence, self._tokenize(sentence))
        if self._writes_xml:
            _say(self._style.result(result, 0, 0))
        else:
            most = int(self._given.get("--max", _MOST_DRAWN))
            text = self._style.result(result, most, self._offset)
            if target:
                _write([text, "\n"], target)
            else:
                print(text, flush=True)
        if self._export:
            self._write_rcg(result, self._export)
        if result.count is None:
            raise LimitError("its parse was stopped at a limit")
        if dependencies and result:
            from treewright.output.dependency_formats import dependencies_xml

            _write([dependencies_xml(result, self._ranks(result, result.count))], dependencies)
        else:
            _discard(dependencies)
        if not self._writes_xml:
            return
        # As in TuLiPA, derivations that all clash give an empty document, and none give none.
        if result or any(problem.code == "feature-clash" for problem in result.problems):
            _write(self._xml(result, result.count), target)
        else:
            _discard(target)

    def _xml(self, result: Result, count: int | float) -> Iterable[str]:
        from treewright.output.xml_streams import derived_grammar_xml, parses_xml

        if self._has_ranges and "-xg" not in self._given:
            return [result.export_forest("xml")]
        if "-xg" in self._given:
            return derived_grammar_xml(result, self._ranks(result, count))
        return parses_xml(result, self._ranks(result, count), scope="-n" not in self._given)

    def _ranks(self, result: Result, count: int | float) -> range:
        end = min(count, self._offset + int(self._given.get("--max", MOST_UNASKED)))
        if end < count and "--max" not in self._given:
            raise LimitError(
                f"it has {verdict(result)}, and more than {MOST_UNASKED:,} are written "
                "only on request; say how many with --max N"
            )
        return range(min(self._offset, int(end)), int(end))

    def _write_rcg(self, result: Result, target: Path) -> None:
        from metagrammar.rcg_xml import write_rcg_xml
        from parser_core.rcg.writing import write_tulipa_rcg
        from treewright.exports import converted_rcg

        engine = self._engine
        try:
            grammar = engine.grammar if isinstance(engine, RangeEngine) else converted_rcg(result)
        except (TreewrightError, LimitError):
            _discard(target)
            raise
        _write([write_rcg_xml(grammar)], target)
        _say(write_tulipa_rcg(grammar).rstrip("\n"))


def _typed() -> Iterator[str]:
    """The sentences of standard input. `-` and `+` step through the earlier ones."""
    history: list[str] = []
    position = 0
    while True:
        if sys.stdin.isatty():
            print("> ", end="", file=sys.stderr, flush=True)
        data = sys.stdin.buffer.readline()
        line = decode(data, "<stdin>").strip()
        if not data or line.startswith("-1"):
            return
        if line in ("-", "+"):
            wanted = position + (1 if line == "+" else -1)
            if wanted not in range(len(history)):
                _say(f"note: there is no {'later' if line == '+' else 'earlier'} sentence")
                continue
            position = wanted
            yield history[position]
        elif line:
            position = len(history)
            history.append(line)
            yield line


def _write(pieces: Iterable[str], target: Path | None) -> None:
    with Draft(target or sys.stdout.buffer) as draft:
        for piece in pieces:
            draft.write(piece)
        draft.publish()


def _discard(target: Path | None) -> None:
    """An earlier run's answer must not pass for this one's. Any other file is left alone."""
    is_plain = target and target.is_file() and not target.is_relative_to("/dev")
    if target and is_plain and _RESULT.search(read_head(target)):
        target.unlink()
        _say(f"note: removed {shown(target, Path.cwd())}, which held an earlier answer")


def _say(text: str) -> None:
    print(text, file=sys.stderr)
