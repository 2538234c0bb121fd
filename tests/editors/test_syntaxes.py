"""The TextMate grammars colour a file alike, however it was typed."""

import json
import re
import subprocess

import pytest

from parser_core.tokens import nfc
from support.code_server import CACHE, NODE, ROOT
from support.desk import sample_project
from support.savings import TYPINGS, texts_of

pytestmark = pytest.mark.editor

SIGNS = str.maketrans({"∗": "*", "→": "->", "≫": ">>", "⇒": "=>", ";": ","})


def words(tokens):
    plain = ((nfc(text).translate(SIGNS).replace("-->", "->"), scope) for text, scope in tokens)
    return [(word.lower(), scope) for text, scope in plain for word in re.findall(r"\w+|\S", text)]


def test_every_typing_has_the_same_scopes(installed_editor, tmp_path):
    typings = {"plain": lambda text, _: text} | TYPINGS
    del typings["fields missing and reordered"]  # That has other words.
    names = ["frames", "french", "german", "xml", "rcg", "cfg"]
    sources = [path for name in names for path in texts_of(sample_project(name, tmp_path / name))]
    files = {}
    for source in (path for path in sources if path.suffix not in (".toml", ".xml")):
        for name, change in typings.items():
            path = files[source, name] = source.with_stem(f"{source.stem} {name}")
            path.write_bytes(change(source.read_text("utf-8"), source.suffix).encode())
    command = [NODE, ROOT / "tests/editors/scopes.cjs", ROOT / "vscode-extension/syntaxes"]
    modules = CACHE / "node_modules/code-server/lib/vscode/node_modules"
    output = subprocess.check_output([*command, *files.values()], env={"NODE_PATH": modules})
    found = dict(zip(files, map(words, json.loads(output)), strict=True))
    differences = {
        (source.name, name): (ours, plain)
        for (source, name), scoped in found.items()
        for ours, plain in zip(scoped, found[source, "plain"], strict=True)
        if ours != plain
    }
    assert differences == {}
    lemmas = found[tmp_path / "xml" / "en.lex", "plain"]
    assert ("entry", "keyword.other.field.treewright") in lemmas
    assert ("subj", "variable.other.node.treewright") in lemmas
