"""Whatever its strings hold, XML that we write reads back the same, or is refused."""

import pytest

from lexconverter.files import Kind, read
from metagrammar.rcg_xml import read_rcg_xml, write_rcg_xml
from metagrammar.xml_reader import read_grammar
from parser_core.rcg.grammar import Call, Production, RangeGrammar, Symbol
from support.comparing import essence
from support.grammar_files import compiled_xml
from treewright.project.workspace import Workspace

STRINGS = [
    *("<script>", "a&b", "&amp;", "&#133;", '"', "'", "]]>", "<!--", "</entry>", "<include/>"),
    *("\\input", "a\tb", "a\x85b", "a\x7f\x93b", "a\u2028b", "𐌰", "@X", "?X", "@AVM1", " a ", ""),
]
TREES = {
    "g.mg": """class t declare ?X {
      <syn>{ node (name=#) [cat=s, a=#, b=@{#, x}, c=?X] { node (mark=flex) [phon=#] } };
      <sem>{ p(#, ?X); q(?X) }; <frame>{ ?X[t, f: #]; r(#, ?X) }; <iface>{ [i=#] } } value t""",
    "g.smg": """class t { node S : [cat: s, a: #, b: #|x, c: ~#]; S >> W;
      node W : [type: lex, lex: #, id: #]; W => $x = value(#) | $x = value(y);
      desc.ht.i = value(#); }""",
}
LEXICONS = """class t { <lemma>{ entry <- #; cat <- #; fam <- f; filter a=#; equation N -> a=#;
  coanchor N -> # / # } } value t"""
FORMS = "class t { <morpho>{ morph <- #; lemma <- #; cat <- #; a <- # } } value t"


def written(path, source, string):
    quoted = string.replace("\\", "\\\\").replace('"', '\\"')
    path.write_text(source.replace("#", f'"{quoted}"'), encoding="utf-8")
    return compiled_xml(path)


@pytest.mark.parametrize("name", TREES)
def test_trees(tmp_path, name):
    def facts(grammar):
        (tree,) = grammar.trees()
        guards = [guard for node in tree.nodes for guard in node.factoring.present]
        texts = [(part.text, str(part.right.value)) for guard in guards for part in guard.parts]
        frames = [str(f.value) for frame in tree.frame.frames for f in frame.features]
        arguments = [str(relation.arguments[0]) for relation in tree.frame.relations]
        return essence(tree), texts, frames, arguments

    for string in STRINGS:
        text, _ = written(path := tmp_path / name, TREES[name], string)
        own = Workspace().smg(path) if name == "g.smg" else Workspace().compilation(path)
        back = read_grammar(text, "back.xml")
        assert facts(back) == facts(own.grammar), string
        assert back.families["t"].may_mention(string)


def test_lexicons(tmp_path):
    for string in STRINGS:
        text, _ = written(tmp_path / "g.mg", FORMS, string)
        (form,) = read(text, "back.xml", Kind.FORMS).forms
        assert {form.form, form.lemma, form.cat, str(form.features[0].value)} == {string}
        text, problems = written(tmp_path / "g.mg", LEXICONS, string)
        if string != string.strip() or not string:
            assert (text, [problem.code for problem in problems]) == (None, ["not-convertible"])
            continue
        (lemma,) = read(text, "back.xml", Kind.LEMMAS).lemmas
        values = [str(each.value) for each in (*lemma.filters, lemma.equations[0].feature)]
        assert {lemma.lemma, lemma.cat, *values, *lemma.coanchors[0].words} == {string}


def test_clauses():
    for string in filter(None, STRINGS):
        head = Call(string, ((Symbol(string, False, None),),))
        back = read_rcg_xml(write_rcg_xml(RangeGrammar([Production(head, ())], string)), "back.xml")
        head = back.productions[0].head
        assert {back.start, head.predicate, head.arguments[0][0].text} == {string}


@pytest.mark.parametrize(
    ("name", "source"), [*TREES.items(), ("g.mg", LEXICONS), ("g.mg", FORMS)], ids=range(4)
)
def test_what_xml_cannot_hold_is_refused_at_its_place(tmp_path, name, source):
    for character in "\x01\x1b\uffff":
        text, problems = written(tmp_path / name, source, f"a{character}b")
        (problem,) = [each for each in problems if each.severity == "error"]
        assert (text, problem.code, problem.span.file) == (
            None,
            "not-convertible",
            str(tmp_path / name),
        )
        assert f"U+{ord(character):04X}" in problem.message
