"""A grammar from the cache alone must be the one that reading the metagrammar gives."""

import shutil
import subprocess
import sys
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

from treewright.project.grammars import Grammars
from treewright.project.sources import Sources

EXAMPLES = Path(__file__).parents[3] / "examples"
MAIN = 'include "sub/first.mg"\nvalue a\nvalue b\nvalue a\nvalue empty\n'
FIRST = "include parts.mg\nclass empty {<syn>{node [cat=x, cat=y]}}\nclass a {}\n"
PARTS = """\
type C = {x, y} feature cat : C
class a {<syn>{node [cat=x] {node (mark=anchor) [cat=@{x, y}]}}}
class b {a[] | <syn>{node (mark=lex) [cat=y]}}
class idle {missing[]}
"""


@pytest.fixture
def main(tmp_path, monkeypatch):
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / "cache"))
    (tmp_path / "sub").mkdir()
    for name, text in {"main.mg": MAIN, "sub/first.mg": FIRST, "parts.mg": PARTS}.items():
        (tmp_path / name).write_text(text)
    return tmp_path / "main.mg"


def plain(value):
    if is_dataclass(value):
        return [plain(getattr(value, field.name)) for field in fields(value)]
    return list(map(plain, value)) if isinstance(value, list | tuple) else value


def described(path):
    grammar = Grammars(Sources()).load(path).grammar
    families = [
        (name, f.span, plain(f.trees), f.problems, f.atoms(), f.is_whole(), f.diagnose())
        for name, f in grammar.families.items()
    ]
    return families, grammar.problems, grammar.declared, grammar.unvalued, grammar.preference


def test_the_catalogue_gives_the_same_grammar(main):
    examples = [path for path in EXAMPLES.glob("*/*.mg") if "<syn>" in path.read_text()]
    for path in [main, *(path for path in examples if "\nvalue " in path.read_text())]:
        assert described(path) == described(path)
    assert len(list((main.parent / "cache/catalogues").iterdir())) > 1


def test_an_unchanged_metagrammar_is_not_read(main):
    described(main)
    code = f"""
import sys, pathlib
from treewright.project.grammars import Grammars, Sources
assert list(Grammars(Sources()).load(pathlib.Path({str(main)!r})).grammar.trees())
assert "metagrammar.language.loading" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("file", ["parts.mg", "sub/parts.mg"])
def test_an_include_that_changes_or_hides_another_outdates_it(main, file):
    before = described(main)
    (main.parent / file).write_text("\n" + PARTS)
    after = described(main)
    shutil.rmtree(main.parent / "cache")
    assert before != after == described(main)


def test_a_lost_record_is_compiled_from_the_text_that_was_catalogued(main):
    expected = described(main)[0][0][2]
    grammar = Grammars(Sources()).load(main).grammar
    shutil.rmtree(main.parent / "cache/families")
    (main.parent / "parts.mg").write_text("")
    assert plain(grammar.families["a"].trees) == expected
