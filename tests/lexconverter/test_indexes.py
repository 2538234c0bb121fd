"""Parts, patterns and paradigms against reading and checking every entry by itself."""

import random
from collections import Counter
from itertools import count

import pytest

from lexconverter import repeats
from lexconverter.checks import check
from lexconverter.files import Kind, read
from lexconverter.model import lexicon_of
from lexconverter.text import forms, grammars, lemmas, parts, reader, shortcuts
from lexconverter.text.comments import blank_comments
from lexconverter.text.drafts import Draft
from parser_core.checks.entries import check_entries
from parser_core.lexical.entries import Entries
from parser_core.lexical.paradigms import Paradigms
from parser_core.lexicon import FormEntry, LemmaEntry, Meanings
from parser_core.problems import Problem, Span
from parser_core.tag.selection import Templates
from support import random_lexicons
from support.lexicons import TREES, lemma
from support.smg import project
from support.trees import grammar

FORMATS = {
    Kind.FORMS: (forms, random_lexicons.forms),
    Kind.LEMMAS: (lemmas, random_lexicons.lemmas),
}
NAMES = (f"file{number}" for number in count())


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(parts, "PART_SIZE", 300)
    monkeypatch.setattr(parts, "_HEAD", 30)
    monkeypatch.setattr(repeats, "_MOST_PLACES", 4)


def by_lark(text, file, kind):
    """Every item of the text, with no part, no pattern and no shortcut."""
    module, code, items = FORMATS[kind][0], blank_comments(text)[0], []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shortcuts, "shortcut", grammars.parse)
        for start, end in module.cut(code):
            if piece := code[start:end].rstrip():
                module.read_entry(draft := Draft(piece))
                line, column = code.count("\n", 0, start) + 1, start - code.rfind("\n", 0, start)
                items += draft.placed(file, line, column)
    return items


def times_told(problem):
    _, _, more = problem.message.partition(" (here and in ")
    return 1 + int(more.split()[0]) if more else 1


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("kind", FORMATS)
def test_after_each_edit_the_entries_are_those_of_the_lark_grammar(kind, seed):
    chance, name = random.Random(seed), next(NAMES)
    text = FORMATS[kind][1](chance, 40)
    for _ in range(5):
        file, items = reader.read_text(text, name, kind), by_lark(text, name, kind)
        entries = file.forms or file.lemmas
        expected = [item for item in items if isinstance(item, FormEntry | LemmaEntry)]
        assert repr(list(entries)) == repr(expected)
        assert [row[:2] for row in entries.rows()] == [(e.word, e.lemma) for e in expected]

        def is_own(problem):
            return not any(s in problem.message for s in ("never closed with", "no version of"))

        told = [p for p in file.problems if is_own(p)]
        met = {item for item in items if isinstance(item, Problem)}
        hidden = {p for p in met if (p.code, p.severity) == ("missing-field", "note")}
        assert sum(map(times_told, told)) == len(met - hidden)

        place = Span.of_line(name, chance.randint(1, text.count("\n") + 1))
        assert list(entries.on_lines(place)) == [e for e in entries if e.span.shares_a_line(place)]
        for word in random_lexicons.NAMES:
            assert entries.with_word(word) == [each for each in entries if each.word == word]
        text = random_lexicons.edited(chance, text)


def problems_of(files, templates):
    found = check(files, templates.grammar, meanings=Meanings())
    return [*found, *check_entries(templates, lexicon_of(files))]


@pytest.mark.parametrize("seed", range(25))
def test_checks_on_models_find_what_checks_on_entries_find(seed, monkeypatch):
    chance, templates = random.Random(seed), Templates(grammar(TREES))
    texts = {kind: FORMATS[kind][1](chance, chance.choice([6, 40])) for kind in FORMATS}
    names = {kind: next(NAMES) for kind in FORMATS}
    for _ in range(4):
        files = [read(text, names[kind], kind) for kind, text in texts.items()]
        found = problems_of(files, templates)
        for file in files:
            file.forms, file.lemmas = Entries.of(list(file.forms)), Entries.of(list(file.lemmas))
        with monkeypatch.context() as patch:
            patch.setattr(Paradigms, "suspects", lambda self, *_: set(self._paradigms))
            assert found == problems_of(files, templates)
        kind = chance.choice(list(texts))
        texts[kind] = random_lexicons.edited(chance, texts[kind])


def test_a_value_that_a_tree_excludes_is_found_among_those_that_it_takes(tmp_path):
    source = "class f { node S : [cat: s]; node V : [cat: v, type: anchor]; S >> V;"
    source += " desc.ht = value([rel: ~bad]); }"
    text = "".join(lemma(n, "v", "f", sem=f"m[rel={n}]") for n in ("good", "bad", "fine"))
    found = [p for p in project(tmp_path, source, text).check() if p.code == "dead-entry"]
    assert [problem.message.split()[2] for problem in found] == ["'bad'"]


def test_a_fault_of_all_entries_is_counted_without_reading_them(monkeypatch):
    text = "".join(f"w{n} w{n} [pos=v, num=sg; num=pl]\n" for n in range(1000))
    read_rows, reading = Counter(), reader._Placed.reading

    def counted(self, row):
        read_rows[self, row] += 1
        return reading(self, row)

    monkeypatch.setattr(reader._Placed, "reading", counted)
    file = read(text, next(NAMES), Kind.FORMS)
    assert [times_told(each) for each in (*file.problems, *check([file], None))] == [1000, 1000]
    assert len(read_rows) == 5


class Store(dict):
    get_bytes, put_bytes = dict.get, dict.__setitem__


@pytest.mark.parametrize("kind", FORMATS)
def test_a_stored_index_gives_the_same_file(kind, monkeypatch):
    monkeypatch.setattr(reader, "LARGE", 0)
    store, text = Store(), FORMATS[kind][1](random.Random(1), 60) + "/* never closed"
    first = read(text, "first", kind, store)
    monkeypatch.setattr(reader, "parts_of", None)
    assert repr(read(text, "again", kind, store)) == repr(first).replace("first", "again")
