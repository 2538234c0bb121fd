import re
from pathlib import Path

import pytest

from parser_core.problems import TreewrightError
from treewright.legacy import lexconverter, tulipa, xmg
from treewright.legacy.tulipa_flags import TULIPA


def test_every_flag_of_the_reference_has_a_fate(grammars):
    page = (grammars.parent / "formats/tulipa-interface.md").read_text(encoding="utf-8")
    cells = re.findall(r"^\| (`-.*?) \|", page, re.MULTILINE)
    flags = {flag for cell in cells for flag in re.findall(r"`(-[\w-]+)", cell)}
    assert len(flags) > 35
    assert flags <= {name for flag in TULIPA.flags for name in flag.names}


def test_every_flag_is_in_the_help_and_the_manual():
    page = (Path(__file__).parents[3] / "docs/migrating.md").read_text(encoding="utf-8")
    for line in (TULIPA, lexconverter.LEXCONVERTER, xmg.XMG):
        for name in (name for flag in line.flags for name in flag.names):
            assert name in line.help().split()
            assert re.search(f"`{name}[` ]", page), name


def test_values_are_taken_as_they_are():
    assert TULIPA.read(["-s", "-x", "-xg", "-q2"])[0] == {"-s": "-x", "-xg": "", "-earley": ""}
    given, _ = lexconverter.LEXCONVERTER.read(["-Ltia.lex", "--recode", "-o", "b"])
    assert given == {"-L": "", "-t": "", "-i": "a.lex", "-r": "", "-o": "b"}


@pytest.mark.parametrize(
    ("tool", "line", "message"),
    [
        (tulipa, "-s a -nofilterin", "no flag -nofilterin; did you mean '-nofiltering'"),
        (tulipa, "-s a b", "'b' belongs to no flag"),
        (tulipa, "-s a -o -x", "-o needs a value"),
        (tulipa, "-s", "-s needs a value"),
        (tulipa, "-k two", "-k needs a whole number"),
        (tulipa, "-g a -g b", "-g is given twice"),
        (tulipa, "-s a -i", "-s and -i cannot"),
        (tulipa, "-g a", "give -s TEXT"),
        (tulipa, "-s a", "name the grammar"),
        (tulipa, "-t a", "-t is not supported"),
        (tulipa, "-rrg", "-rrg is not supported"),
        (lexconverter, "-Lg", "-g is not supported.*GenI"),
        (lexconverter, "-Lq", "no flag -q"),
        (lexconverter, "-LMt", "either -L"),
        (lexconverter, "-L", "name the target"),
        (xmg, "compile tf a.mg", "'tf' is not supported"),
        (xmg, "build", "not 'build'"),
        (xmg, "a.mg --xml --chk", "no flag --chk"),
    ],
)
def test_a_wrong_line_is_refused_by_name(tool, line, message):
    with pytest.raises(TreewrightError, match=message):
        tool.run(line.split())
