"""Writes a new entry after one that is there, and in its style."""

import re
from collections.abc import Sequence

from lexconverter.text.comments import blank_comments
from lexconverter.text.fields import KEYS, entries_of
from lexconverter.text.syntax import is_word, plain
from metagrammar.language.reading.tokens import NAME_PART
from parser_core.features.values import Atoms, Feature
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Span
from parser_core.typography import visible
from treewright.editing.fixes.changes import indentation, insertion, lines_after
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.knowledge.types import quoted_string, spelt
from treewright.editing.metagrammars import program_around
from treewright.editing.offsets import Text, with_plain_blanks
from treewright.edits import Edit
from treewright.project.roles import Role


def _text_beside(knowledge: Knowledge, span: Span | None, role: Role) -> Text | None:
    """The file of an entry, or without one the project's last file for such entries."""
    if span:
        return Text(knowledge.workspace, span.file)
    layout = knowledge.snapshot.layout if knowledge.snapshot else None
    paths = (layout.lemmas if role is Role.LEMMAS else layout.morphs) if layout else ()
    return Text(knowledge.workspace, paths[-1]) if paths else None


def _as_model(text: Text, start: int, end: int) -> str:
    """A new entry copies the layout, but no direction marks or odd blanks."""
    return with_plain_blanks(visible(text.text[start:end]))


def _at_end(text: Text, new: str) -> Edit:
    gap = "\n" if text.text and not text.text.endswith("\n") else ""
    return insertion(text, len(text.text), f"{gap}{new}\n")


def new_lemma(
    knowledge: Knowledge, beside: LemmaEntry | None, lemma: str, cat: str, family: str
) -> Edit | None:
    """None if the file is XML, or cannot spell the entry.

    Without a family, it gets the hypertag of the entry beside it.
    """
    text = _text_beside(knowledge, beside.span if beside else None, Role.LEMMAS)
    if text and beside and text.role is Role.GRAMMAR:
        fields = [("entry", quoted_string(lemma)), ("cat", spelt(cat)), ("fam", family)]
        return _new_class(knowledge, text, beside.span, "lemma", lemma, fields)
    if not (text and text.role is Role.LEMMAS and is_word(cat)):
        return None
    name = lemma if is_word(lemma) and lemma[0] != '"' else quoted_string(lemma)
    contents = {"ENTRY": name, "CAT": cat, "ACC": "1", "FAM": family, "FILTERS": "[]", "EX": "{}"}
    start, end = text.offsets(beside.span) if beside else (0, 0)
    model = blank_comments(plain(_as_model(text, start, end)))[0]
    written = {f.key: model[f.start : f.end] for each in entries_of(model) for f in each}
    if re.fullmatch(r"\s*\d*\.\d+\s*", written.get("ACC", "")):
        contents["ACC"] = "1.0"
    lines = []
    keys = [key for key in KEYS if key != "LAM" or key in written]
    if not family:
        keys = [
            key for key in KEYS if key in ("ENTRY", "CAT", "FILTERS", *written) and key != "FAM"
        ]
        if beside and (beside.cat, beside.family) == (cat, family) and beside.filters:
            contents["FILTERS"] = written["FILTERS"].strip()
    for key in keys:
        gap = re.match(r"[ \t]*(?=\S)", written.get(key, ""))
        content = f"{gap[0] if gap else ' '}{contents[key]}" if key in contents else ""
        lines.append(f"{indentation(text, start)}*{key}:{content}")
    if not beside:
        return _at_end(text, "\n".join(lines))
    is_on_one_line = "\n" not in model and len(written) > 3
    return lines_after(text, end, " ".join(lines) if is_on_one_line else "\n".join(["", *lines]))


def new_form(
    knowledge: Knowledge,
    beside: FormEntry | None,
    form: str,
    lemma: str,
    cat: str,
    features: Sequence[Feature],
) -> Edit | None:
    """None if the file is XML, or cannot spell the entry."""
    text = _text_beside(knowledge, beside.span if beside else None, Role.FORMS)
    atoms = [(f.name, f.value.members) for f in features if isinstance(f.value, Atoms)]
    if text and beside and text.role is Role.GRAMMAR:
        fields = [
            ("morph", quoted_string(form)),
            ("lemma", quoted_string(lemma)),
            ("cat", spelt(cat)),
        ]
        fields += [(name, spelt(members[0])) for name, members in atoms if len(members) == 1]
        return _new_class(knowledge, text, beside.span, "morpho", form, fields)
    if not (text and text.role is Role.FORMS and all(map(is_word, (form, lemma, cat)))):
        return None
    pairs = [("pos", cat), *((name, "|".join(members)) for name, members in atoms)]
    if not beside:
        return _at_end(text, f"{form} {lemma} [{' '.join(f'{a} = {b};' for a, b in pairs)}]")
    start, end = text.offsets(beside.span)
    head, _, inside = _as_model(text, start, end).partition("[")
    line = indentation(text, start)
    columns = re.fullmatch(r"(\S+)([ \t]+)(\S+)([ \t]*)", head)
    if columns:
        line = _padded(line + form, line + columns[1], columns[2])
        line = _padded(line + lemma, indentation(text, start) + head.rstrip(), columns[4])
    else:
        line += f"{form} {lemma} "
    return lines_after(text, end, f"{line}[{_features(pairs, inside)}]")


def _padded(new: str, model: str, gap: str) -> str:
    """So that the next column starts where it does after the model, if columns are aligned."""
    width = len((model + gap).expandtabs())
    if "\t" not in gap:
        return new + " " * (max(1, width - len(new.expandtabs())) if len(gap) > 1 else len(gap))
    new += "\t"
    while len(new.expandtabs()) < width:
        new += "\t"
    return new


def _features(pairs: Sequence[tuple[str, str]], model: str) -> str:
    signs = re.findall(r" ?= ?", model) or [" = "]
    separator = re.search(r"[;,] ?(?=\s*[^\s\]])", model)
    written = (f"{a}{signs[-1 if n else 0]}{b}" for n, (a, b) in enumerate(pairs))
    closing = re.search(r"[;,]?[ \t]*(?=\]\Z)", model)
    return (separator[0] if separator else "; ").join(written) + (closing[0] if closing else "")


def _new_class(
    knowledge: Knowledge,
    text: Text,
    beside: Span,
    dimension: str,
    word: str,
    fields: Sequence[tuple[str, str]],
) -> Edit:
    """For a lexicon that is written as a metagrammar."""
    taken = program_around(knowledge.workspace, text.path).classes
    letters = "".join(re.findall(NAME_PART, word))
    stem = f"{'Lemma' if dimension == 'lemma' else 'Morph'}{letters[:1].upper()}{letters[1:]}"
    names = (f"{stem}{number if number > 1 else ''}" for number in range(1, len(taken) + 2))
    name = next(each for each in names if each not in taken)
    body = ";\n".join(f"    {field} <- {value}" for field, value in fields)
    new = f"\nclass {name}\n{{\n  <{dimension}>{{\n{body}\n  }}\n}}\nvalue {name}"
    return lines_after(text, text.offsets(beside)[1], new)
