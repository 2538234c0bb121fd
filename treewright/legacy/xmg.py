"""`treewright xmg`, which takes the line of XMG-2 and that of XMG-1."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from metagrammar.language.program import Program
from parser_core.problems import Span, TreewrightError
from parser_core.wording import listing
from treewright.cli.common import SUCCESS
from treewright.cli.compile import compile_to
from treewright.compiling import valued_dimensions
from treewright.files import absolute, existing
from treewright.legacy.flags import HELP, CommandLine, Flag, misuse
from treewright.project.workspace import Workspace

_COMPILERS = {
    "synsem": ("syn", "sem"),
    "synframe": ("syn", "frame"),
    "lex": ("lemma",),
    "mph": ("morpho",),
}

XMG = CommandLine(
    f"treewright xmg compile ({' | '.join(_COMPILERS)}) FILE.mg [OUT] [FLAGS]\n"
    "       treewright xmg FILE.mg --xml [-o OUT]",
    (
        Flag("--force", "Overwrite OUT, which after 'compile' defaults to FILE.xml."),
        Flag("--more", "Also write FILE_more.mac: macros, or with synframe the types."),
        Flag("--xml", "Write XML, as XMG-1 does."),
        Flag("-o OUT", "Write here."),
        HELP,
        Flag("--notype", "type faults never stop the compiler", "idle"),
        Flag("--latin", "the encoding of each file is recognised", "idle"),
    ),
    (
        ("As XMG-2", "xmg compile synsem english.mg --force"),
        ("As XMG-1", "xmg english.mg --xml -o grammar.xml"),
    ),
    takes_words=True,
)


def run(arguments: Sequence[str]) -> int:
    given, words = XMG.read(arguments)
    if "-h" in given:
        print(XMG.help())
        return SUCCESS
    compiler, source, output = _request(given, words)
    compilation = Workspace().compilation(source)
    if compiler:
        _require_fit(compiler, compilation.program)
        if output and output.is_file() and "--force" not in given:
            message = "the file exists; add --force to overwrite it"
            raise TreewrightError(message, Span.start_of(str(output)))
    more = source.with_name(f"{source.stem}_more.mac") if "--more" in given else None
    macros = more if compiler in ("synsem", None) else None
    types = more if compiler == "synframe" else None
    return compile_to(compilation, output or sys.stdout.buffer, macros, types)


def _request(given: Mapping[str, str], words: list[str]) -> tuple[str | None, Path, Path | None]:
    """The compiler (XMG-1 names none), the metagrammar, and the output unless it is printed."""
    match words:
        case ["compile", compiler, file, *rest] if len(rest) + ("-o" in given) < 2:
            if compiler not in _COMPILERS:
                known = listing(list(_COMPILERS))
                raise misuse(f"the compiler '{compiler}' is not supported; there are {known}")
            source = existing(file)
            output = rest[0] if rest else given.get("-o", source.parent / f"{source.stem}.xml")
            return compiler, source, None if output == "-" else absolute(output)
        case [file] if "--xml" in given:
            output = given.get("-o", "-")
            return None, existing(file), None if output == "-" else absolute(output)
    found = f", not '{' '.join(words)}'" if words else ""
    raise misuse(f"expected 'compile COMPILER FILE.mg [OUT]' or 'FILE.mg --xml -o OUT'{found}")


def _require_fit(compiler: str, program: Program) -> None:
    """A Makefile that asks for lemmas must not get trees under their name."""
    dimensions = valued_dimensions(program)
    if dimensions and dimensions.keys().isdisjoint(_COMPILERS[compiler]):
        name, span = next(iter(dimensions.items()))
        fitting = next(other for other, own in _COMPILERS.items() if name in own)
        message = f"the compiler '{compiler}' has no <{name}>; this metagrammar needs '{fitting}'"
        raise TreewrightError(message, span, "wrong-kind")
