"""Mutants of the examples, as metagrammars and as XML, give results or problems with a place.

`FUZZ_ROUNDS=20` makes the run that many times as long.
"""

import os
import random
import re

import pytest
from lxml import etree

import treewright
from metagrammar.xml_reader import read_grammar
from support.grammar_files import compiled_xml, example, example_in_xml, misplaced, use_fully
from treewright.project.workspace import Workspace

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
TOKEN = re.compile(r'"[^"\n]*"|\?\w+|\w+|->[+*]?|>>[+*]?|\S')
ATTRIBUTE = re.compile(r'(?<==")[^"]*|(?<=>)[^<\n]+(?=<)')
TYPED = [
    *"{}[]()|;:,.=*?!%\"'<>/@$~&+-\n\x01é𐌰\u200f",
    "9" * 5000,
    "{|",
    "|}",
    "*=",
    "...",
    ",,,",
    "::",
]
WORDS = [
    "top",
    "bot",
    "cat",
    "mark",
    "anchor",
    "subst",
    "foot",
    "lex",
    "flex",
    "nadj",
    "coanchor",
    "sequence",
    "alternative",
    "color",
    "red",
    "white",
    "rank",
    "name",
    "phon",
    "e",
    "type",
    "optional",
    "star",
    "yes",
    "no",
    "ht",
    "desc",
    "father",
    "node",
    "false",
    "!type",
    "@X",
    "@AVM1",
    "0",
    "-",
    "+",
]
STRINGS = [
    '""',
    '" a "',
    '"<&\\">]]>"',
    '"\\n\\t"',
    '"\x85\x7f"',
    '"\x01"',
    '"\uffff"',
    '"@X"',
    '"a|b"',
]
TAGS = [
    "fs",
    "f",
    "sym",
    "vAlt",
    "vNot",
    "ctype",
    "ctypevar",
    "type",
    "node",
    "narg",
    "entry",
    "mcset",
    "tree",
    "frame",
    "relation",
    "literal",
    "arg",
    "semdominance",
    "factoring",
    "order",
    "and",
    "or",
    "equal",
    "present",
    "path",
    "attr",
    "range",
    "pred",
    "argument",
    "lex",
    "anchor",
]


def mutated_text(chance, text):
    tokens, lines = list(TOKEN.finditer(text)), text.splitlines(keepends=True)
    tokens = [t for t in tokens if "%" not in text[text.rfind("\n", 0, t.start()) + 1 : t.start()]]
    token, at = chance.choice(tokens), chance.randrange(len(lines))
    match chance.randrange(10):
        case 0:
            new = chance.choice(["", chance.choice(TYPED), token[0] * 200])
        case 1:
            return text[: token.start()]
        case 2:
            return "".join(lines[:at] + lines[at + chance.randint(1, 3) :])
        case 3 | 4:
            first = chance.randrange(len(lines))
            return "".join(lines[:at] + lines[first : first + chance.randint(1, 3)] + lines[at:])
        case 5:
            token = chance.choice([t for t in tokens if t[0][0].isalpha()] or tokens)
            new = chance.choice(WORDS + STRINGS)
        case _:  # One of the same sort mostly leaves it readable.
            sort = token[0][0].isalpha() or token[0][0]
            new = chance.choice([t[0] for t in tokens if (t[0][0].isalpha() or t[0][0]) == sort])
    return text[: token.start()] + new + text[token.end() :]


def mutated_xml(chance, text):
    """Mostly well-formed, or it would never reach the readers of entries."""
    try:
        root = etree.fromstring(text.encode())
    except etree.XMLSyntaxError:
        return text
    elements = list(root.iter("*"))
    tag = chance.choice(sorted({each.tag for each in elements}))
    element = chance.choice([each for each in elements if each.tag == tag])
    other, parent = chance.choice(elements), element.getparent()
    match chance.randrange(9):
        case 0:
            return mutated_text(chance, text)
        case 1 if parent is not None:
            parent.remove(element)
        case 2 if other is not root:
            element.insert(0, etree.fromstring(etree.tostring(other, with_tail=False)))
        case 3 if parent is not None:
            element.addnext(etree.fromstring(etree.tostring(element, with_tail=False)))
        case 4:
            element.tag = chance.choice(TAGS)
        case 5:
            element.attrib.clear() if chance.random() < 0.5 else element.clear()
        case _:
            for name in chance.sample(sorted(element.attrib), min(1, len(element.attrib))):
                known = root.xpath(f"//@{name}") if chance.random() < 0.6 else ["", *WORDS]
                element.set(name, chance.choice(known))
    return etree.tostring(root, encoding="unicode")


def reads_back_the_same(path):
    text, problems = compiled_xml(path)
    if text and "<node" in text:
        workspace = Workspace()
        own = workspace.smg(path) if path.suffix == ".smg" else workspace.compilation(path)
        back = read_grammar(text, "back.xml")
        assert sorted(tree.name for tree in back.trees()) == sorted(
            tree.name for tree in own.grammar.trees()
        )
    return problems


def try_mutant(chance, folder, sentences):
    path = chance.choice(sorted(p for p in folder.iterdir() if p.suffix in (".mg", ".smg", ".xml")))
    text = original = path.read_text("utf-8")
    for _ in range(chance.choice([1, 2, 4])):
        if text.strip() and TOKEN.search(re.sub("%.*", "", text)):
            text = (mutated_xml if path.suffix == ".xml" else mutated_text)(chance, text)
    path.write_text(text, encoding="utf-8")
    names = re.findall(r"(?:^class |<family>)(\w+)", text, re.MULTILINE)
    sentences = chance.sample(sentences, 2)
    names = [*chance.sample(names, min(2, len(names))), sentences[0].split()[0]]
    problems, _ = use_fully(folder, sentences, names)
    layout = Workspace().layout(folder)
    for main in (*layout.grammars, *layout.frames) if path.suffix != ".xml" else ():
        try:
            problems += reads_back_the_same(main)
        except treewright.TreewrightError as error:
            assert error.problem.span.file != "back.xml", error  # noqa: PT017
            problems.append(error.problem)
    assert not (wrong := misplaced(problems)), wrong
    path.write_text(original, encoding="utf-8")


PROJECTS = [
    *((example, name) for name in ("english", "german", "frames", "commands", "french")),
    *((example_in_xml, name) for name in ("german", "frames", "commands", "french", "rcg")),
]


@pytest.mark.parametrize(("make", "name"), PROJECTS)
def test_mutants(tmp_path, make, name):
    sentences = make(name, tmp_path / name)
    for number in range(3 * ROUNDS):
        try_mutant(random.Random(f"{name} {number}"), tmp_path / name, sentences)
