"""Damaged lexicons and project files give problems with places, and never an exception.

`FUZZ_ROUNDS=20` makes the run that many times as long.
"""

import os
import random
import re
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

import treewright
from lexconverter.conversion import convert
from lexconverter.files import read
from lexconverter.text.syntax import plain
from parser_core.problems import TreewrightError
from support.savings import EXAMPLES
from treewright.formatting.texts import format_text, language_of

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
MACROS = "m[rel = ?R, i = ?X]\n  semantics: [?L:?R(?X, !c), ?L << ?H]\n  interface: [i = ?X]\n"
TYPED = [
    *"*,.!?;:[]()|<>/%=\"'{}~@\\&#-→∗ \t\n\f\x1a\x01\xa0\u200f\u2028\u0301\ufdd0𐌰",
    *["/*", "*/", "->", "*ENTRY:", "*FAM:", "*EX: {", "include ", "pos=", "top.", '"a b"', "[a=["],
    *["9" * 5000, "[" * 3000, "a|" * 500, "", "", ""],
]


def damaged(chance, text):
    for _ in range(chance.randint(1, 4)):
        tokens = list(re.finditer(r"\w+|\S", text)) or [re.match("", text)]
        start, end = chance.choice(tokens).span()
        new = chance.choice([chance.choice(TYPED), chance.choice(tokens)[0]])
        end = chance.choice([start, start, end, end, end + 40, len(text) * (chance.random() < 0.2)])
        text = text[:start] + new + text[max(start, end) :]
    return text


def assert_placed(problems, path, text):
    lines = text.split("\n")
    for problem in problems:
        assert "\ufdd0" not in problem.message or "\ufdd0" in text
        for span in (problem.span, *(each.span for each in problem.related)):
            if span and span.file == str(path):
                assert (1, 1) <= span[1:3] <= span[3:]
                assert span.end_column <= len(lines[span.end_line - 1]) + 2


def entries(file):
    """What both formats hold."""
    return sorted(
        [
            *((e.form, e.lemma, e.cat, str(list(map(str, e.features)))) for e in file.forms),
            *((e.lemma, e.cat, e.family, str(list(map(str, e.filters)))) for e in file.lemmas),
        ]
    )


def assert_converts_there_and_back(text):
    there = convert(text, "a")
    if there.text is not None:
        expected = entries(read(text, "a", there.kind))
        assert entries(read(there.text, "b", there.kind)) == expected
        if (back := convert(there.text, "b").text) is not None:
            assert entries(read(back, "c", there.kind)) == expected


@pytest.mark.parametrize(
    "name",
    [
        "english/english.lex",
        "english/english.mph",
        "english/more.mac",
        "french/french.lex",
        "commands/commands.lex",
        "frames/words.lex",
        "german/treewright.toml",
    ],
)
def test_damage_costs_only_problems(tmp_path, name):
    folder = shutil.copytree(EXAMPLES / Path(name).parent, tmp_path / "p")
    path, chance = folder / Path(name).name, random.Random(name)
    if path.suffix == ".mac":
        path.write_text(MACROS)
        lemmas = folder / "english.lex"
        lemmas.write_text("include more.mac\n" + lemmas.read_text().replace("*SEM:", "*SEM: m"))
    clean, project = path.read_text("utf-8"), treewright.load(folder)
    suite = next(folder.glob("*.suite")).read_text("utf-8")
    sentences = re.findall(r"(?m)^\w[^=%\n]*", suite)[:8]
    for _ in range(15 * ROUNDS):
        path.write_text(text := damaged(chance, clean), "utf-8")
        with suppress(TreewrightError):
            assert_placed(project.check(), path, text)
            project.parse(chance.choice(sentences)).to_json()
        if language := language_of(path, text):
            formatted = format_text(text, str(path), language).text
            assert "".join(plain(formatted).split()) == "".join(plain(text).split())
            with suppress(TreewrightError):
                assert_converts_there_and_back(text)
