"""`treewright lexconverter`."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from lexconverter.conversion import convert
from lexconverter.decoding import decode, is_xml
from lexconverter.files import Kind
from parser_core.problems import Span, TreewrightError, in_file_order
from treewright.cli.common import SUCCESS
from treewright.cli.convert import write_converted
from treewright.files import absolute, is_same_file, read_bytes
from treewright.legacy.flags import HELP, CommandLine, Flag, misuse
from treewright.project.lexicons import LexiconFiles
from treewright.project.sources import Sources

_OTHER_TARGETS = {"-g": "GenI", "-d": "DyALog", "-l": "LLP2", "-x": "the older XML"}

LEXCONVERTER = CommandLine(
    "treewright lexconverter (-L | -M) -t [-r] [-i FILE] [-o FILE]",
    (
        Flag("-L --lemmas", "The input is a lemma lexicon."),
        Flag("-M --morph", "The input is a form lexicon."),
        Flag("-t --tulipa", "Write TuLiPA's XML, with each value's first letter in lower case."),
        Flag("-i FILE", "Read this, not standard input."),
        Flag("-o FILE", "Write here, not to standard output."),
        Flag("-r --recode", "The input is Latin-1."),
        HELP,
        *(
            Flag(name, f"only TuLiPA's XML (-t) is written, not the format of {target}", "refused")
            for name, target in _OTHER_TARGETS.items()
        ),
    ),
    (
        ("Lemmas to XML", "lexconverter -Lt -i english.lex -o lemma.xml"),
        ("Forms to XML", "lexconverter -Mt -i english.mph -o morph.xml"),
    ),
    clusters=True,
)


def run(arguments: Sequence[str]) -> int:
    given, _ = LEXCONVERTER.read(arguments)
    if "-h" in given:
        print(LEXCONVERTER.help())
        return SUCCESS
    if ("-L" in given) == ("-M" in given):
        raise misuse("give either -L for lemmas or -M for forms")
    if "-t" not in given:
        raise misuse("name the target: -t writes TuLiPA's XML")
    source, text = _input(given)
    if is_xml(text):
        message = "this is XML already; `treewright convert` turns it back into text"
        raise TreewrightError(message, Span.start_of(str(source)), "wrong-kind")
    sources, read = Sources(), LexiconFiles()
    sources.set_text(source, text)
    read.add(sources, [source], Kind.LEMMAS if "-L" in given else Kind.FORMS)
    output = given.get("-o")
    if output and any(is_same_file(absolute(output), path) for path in read.paths):
        message = "the output would overwrite a file that is converted"
        raise TreewrightError(message, Span.start_of(str(absolute(output))))
    # Macros are not expanded, so a macro file that cannot be read costs nothing.
    for path, failure in read.failures.items():
        if path == source or "-M" in given:
            raise failure
    included = [file for file in read.files[:-1] if file.kind is Kind.FORMS]
    conversion = convert(text, str(source), included, lower_case=True)
    problems = in_file_order([*conversion.problems, *read.problems])
    refused = any(problem.severity == "error" for problem in problems)
    return write_converted(None if refused else conversion.text, problems, output)


def _input(given: Mapping[str, str]) -> tuple[Path, str]:
    piped = given.get("-i", "-") == "-"
    source = absolute("<stdin>" if piped else given["-i"])
    data = sys.stdin.buffer.read() if piped else read_bytes(source, streams=True)
    return source, decode(data.decode("latin-1").encode() if "-r" in given else data, str(source))
