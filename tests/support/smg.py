"""Small SMG projects."""

import treewright


def project(folder, grammar, lemmas="", forms=""):
    for name, text in (("g.smg", grammar), ("g.lex", lemmas), ("g.mph", forms)):
        if text:
            (folder / name).write_text(text, encoding="utf-8")
    return treewright.load(folder)


def words(parent, *names):
    """Statements that hang a fixed word under `parent` for each name."""
    return " ".join(f'node {n} : [type: lex, lex: "{n}"]; {parent} >> {n};' for n in names)


def language(loaded, length):
    return set(loaded.generate(length))
