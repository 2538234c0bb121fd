"""Metagrammars that are given as text."""

from pathlib import Path

from metagrammar.compiler.compilation import Compilation
from metagrammar.language.loading import load_program
from treewright.files import read_text


def compiled(text, **options):
    return Compilation(load_program("/test.mg", lambda _: text), **options)


def compiled_file(path, edit=lambda text: text):
    return Compilation(load_program(str(path), lambda file: edit(read_text(Path(file)))))


def brackets(node):
    cat = next((str(each.value) for each in node.features.features if each.name == "cat"), "_")
    return f"({cat} {' '.join(map(brackets, node.children))})" if node.children else cat


def trees(text, name="t"):
    compilation = compiled(text)
    assert [p.message for p in compilation.program.problems if p.severity == "error"] == []
    return sorted(brackets(entry.root) for entry in compilation.compile(name).entries)
