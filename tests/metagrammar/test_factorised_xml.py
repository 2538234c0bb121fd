import random
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metagrammar import factorised_xml, xml_writer
from metagrammar.compiler.entries import Entry
from metagrammar.xml_reader import read_grammar
from parser_core.factorised.splitting import split
from parser_core.grammar import Grammar
from parser_core.parsing import parse
from parser_core.problems import TreewrightError
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from support.lexicons import lexicon
from support.random_factorised import WORDS, RandomGrammar

VERSION_1 = """<grammar factorised="1"><entry name="t"><family>t</family><tree id="t">
<node type="std"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
  <factoring shuffle="yes"><order first="1" second="2"/></factoring>
  <node type="lex"><narg><fs><f name="lex"><sym value="a"/></f></fs></narg>
    <factoring star="yes"/></node>
  <node type="lex"><narg><fs><f name="lex"><sym varname="@X"/></f></fs></narg></node>
  <node type="lex"><narg><fs><f name="lex"><sym value="z"/></f></fs></narg>
    <factoring optional="yes">
      <present><equal><f name="l"><sym varname="@X"/></f><f name="l"><sym value="b"/></f></equal>
      </present>
      <absent><or><and>
        <equal><f name="l"><sym varname="@X"/></f>
          <f name="l"><vAlt><sym value="b"/><sym value="c"/></vAlt></f></equal>
        <equal><f name="l"><sym varname="@X"/></f><f name="l"><vNot><sym value="b"/></vNot></f>
        </equal>
      </and></or></absent>
    </factoring></node>
</node></tree></entry></grammar>"""


def counts(grammar, words, sentences):
    parser = TagParser(Selector(Templates(grammar), words))
    return [parse(parser, sentence, "s", explain=False).count for sentence in sentences]


@settings(max_examples=settings().max_examples // 4)
@given(st.integers(0, 2**32))
def test_trees_that_are_read_back_have_the_same_parses(seed):
    sample = RandomGrammar(random.Random(seed))
    trees = [tree for schema in sample.schemata() for tree in split(schema)]
    entries = (Entry(t.name, t.family, t.root, t.interface, (), t.trace) for t in trees)
    text = factorised_xml.ROOT_TAG + "".join(map(xml_writer.entry_xml, entries)) + "</grammar>"
    sentences = [" ".join(words) for n in range(1, 4) for words in product(WORDS, repeat=n)]
    words = lexicon(sample.lemmas, sample.forms)
    expected = counts(replace(Grammar.of(trees), by_hypertags=True), words, sentences)
    assert counts(read_grammar(text, "g.xml"), words, sentences) == expected


def test_version_1_is_read():
    expected = {"c": 1, "a a c": 1, "a z a b": 0, "z a b": 1, "b": 0, "c z": 0, "c a": 0}
    found = counts(read_grammar(VERSION_1, "g.xml"), lexicon("", ""), expected)
    assert found == list(expected.values())


def test_a_later_version_is_refused():
    with pytest.raises(TreewrightError, match="version '2'"):
        read_grammar(VERSION_1.replace('factorised="1"', 'factorised="2"'), "g.xml")


@pytest.mark.parametrize(
    ("old", "new"), [('second="2"', 'second="9"'), ('second="2"', 'second="1"'), ("or>", "either>")]
)
def test_a_broken_operator_costs_its_tree_with_an_error(old, new):
    (family,) = read_grammar(VERSION_1.replace(old, new), "g.xml").families.values()
    assert not family.trees
    assert [each.code for each in family.problems] == ["syntax"]
