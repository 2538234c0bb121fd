from dataclasses import replace

import pytest
from lxml import etree

from lexconverter.files import Kind, read
from metagrammar.compiler.entries import Entry
from metagrammar.xml_reader import read_grammar
from metagrammar.xml_writer import FORMS, GRAMMAR, LEMMAS, entry_xml, form_xml, lemma_xml
from parser_core.features.values import Atoms, Variable
from parser_core.grammar import Dominance, Literal
from parser_core.problems import TreewrightError
from parser_core.semantics import spell_formula
from support.lexicons import lemma, lexicon
from support.trees import grammar
from treewright.files import read_text


def as_entry(tree):
    return Entry(tree.name, tree.family, tree.root, tree.interface, tree.semantics, tree.trace)


def entry(notation, **changes):
    (tree,) = grammar(f"F: {notation}").trees()
    return replace(as_entry(tree), **changes)


def element(entry):
    return etree.fromstring(entry_xml(entry))


def read_back(entry):
    (tree,) = read_grammar(GRAMMAR.head + entry_xml(entry) + GRAMMAR.tail, "out.xml").trees()
    return tree


def outline(xml):
    root = etree.fromstring(xml.encode())
    return [(e.tag, dict(e.attrib), (e.text or "").strip(), len(e)) for e in root.iter()]


def test_labels_share_one_counter_in_the_order_of_the_text():
    written = element(entry("(s[z=?B, a=y|x] v<>[n=?B]) *= [i=?C]"))
    assert written.xpath("//@coref | //@varname") == ["@AVM1", "@AD2", "@V3", "@AVM4", "@V3", "@V5"]
    assert written.xpath("tree/node/narg/fs/f/@name") == ["a", "cat", "z"]
    assert written.xpath("//vAlt/sym/@value") == ["x", "y"]


def test_a_shared_value_is_spelt_where_it_first_occurs_after_sorting():
    written = element(entry("s[z=?S:[n=?D:p|q], a=?S:[], b=?D:p|q]"))
    (first,), (later,) = (written.xpath(f"//f[@name='{name}']/fs") for name in "az")
    assert (len(first), len(later), first.get("coref")) == (1, 0, later.get("coref"))
    assert [(e.get("coref"), len(e)) for e in written.iter("vAlt")] == [("@AD3", 2), ("@AD3", 0)]


def test_a_structure_that_holds_itself_ends():
    written = element(entry("s[a=?S:[b=?S:[]]]"))
    assert written.xpath("//f/fs/@coref") == ["@AVM2", "@AVM2"]


def test_each_choice_has_a_label_of_its_own():
    assert element(entry("s[f=p|q, g=r|s]")).xpath("//vAlt/@coref") == ["@AD2", "@AD3"]


def test_semantics_come_back_and_every_literal_has_a_label():
    x, h = Variable("X"), Variable("H")
    formulas = (Literal(None, Atoms(("p",)), (x, Atoms(("@c",))), True), Dominance(h, x), x)
    tree = read_back(entry("s[i=?X]", semantics=formulas))
    assert list(map(spell_formula, tree.semantics)) == ["~V4:p(V2,@c)", "V3<<V2", "V2"]


def test_an_entry_without_a_node_has_an_empty_tree():
    assert "<tree/>" in entry_xml(entry("s", root=None))


@pytest.mark.parametrize(("mark", "kind"), [(None, "std"), ("none", "std"), ("star", "star")])
def test_odd_marks(mark, kind):
    one = entry("s")
    one.root.mark = mark
    assert element(one).xpath("tree/node/@type") == [kind]


def test_any_text_comes_back():
    text = "a<b>&\"c'\t\r\n]]>é猫"
    one = entry("s", name=text, family=text, trace=(text,))
    one.root.name = one.root.features.features[0].name = text
    one.root.features.features[0].value = Atoms((text,))
    tree = read_back(one)
    assert (tree.name, tree.family, tree.trace, tree.root.name) == (text, text, (text,), text)
    assert str(tree.root.features) == f"[{text}={text}]"


def test_a_character_that_xml_forbids_is_refused_at_its_place():
    one = entry("s")
    (feature,) = one.root.features.features
    feature.value = Atoms(("a\x01",))
    with pytest.raises(TreewrightError, match=r"U\+0001") as caught:
        entry_xml(one)
    assert caught.value.problem.span == feature.span


def test_lexicon_entries_come_back():
    fields = {"equations": "Obj -> case=dat|acc", "coanchors": "P -> on/p", "sem": "R[rel=?X]"}
    words = lexicon(lemma("rely", "v", "n0V", filters="e=?X", **fields), "r&d r&d [pos=n; num=sg]")
    text = LEMMAS.head + lemma_xml(words.lemmas[0]) + LEMMAS.tail
    (rely,) = read(text, "l.xml", Kind.LEMMAS).lemmas
    features = *rely.filters, rely.equations[0].feature, *rely.calls[0].arguments
    assert list(map(str, features)) == ["e=?V1", "case=acc|dat", "rel=?V1"]
    assert (rely.family, rely.coanchors[0].words, rely.calls[0].name) == ("n0V", ("on",), "R")
    (form,) = read(FORMS.head + form_xml(words.forms[0]) + FORMS.tail, "m.xml", Kind.FORMS).forms
    assert (form.form, form.cat, *map(str, form.features)) == ("r&d", "n", "num=sg")


@pytest.mark.parametrize("name", ["french-semantics", "xtag"])
def test_what_xmg_wrote_is_written_alike(grammars, name):
    text = read_text(grammars / name / "expected" / "grammar.xml.gz")
    text = "</entry>".join([*text.split("</entry>", 150)[:-1], "</grammar>"])
    entries = "".join(entry_xml(as_entry(tree)) for tree in read_grammar(text, name).trees())
    assert outline(GRAMMAR.head + entries + GRAMMAR.tail) == outline(text)
