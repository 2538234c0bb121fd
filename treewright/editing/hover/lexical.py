"""Hovers on forms, lemmas and macros."""

from collections.abc import Iterator

from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Span
from parser_core.typography import visible
from parser_core.wording import counted
from treewright.editing.hover.hypertags import anchored
from treewright.editing.hover.markup import Part, code, table
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text, with_plain_blanks


def comment_on(knowledge: Knowledge, span: Span) -> Part:
    """The `%` lines right above what starts at the span, and a comment at the end of its line."""
    text = Text(knowledge.workspace, span.file)
    start = text.offset(span.line, 1)
    code_part, _, beside = _shown(text, start).partition("%")
    lines = [] if code_part.count('"') % 2 else [beside]
    while start and (line := _shown(text, start - 1).strip())[:1] == "%":
        lines.insert(0, line)
        start = text.line_start(start - 1)
    said = (line.strip("% \t") for line in lines if any(map(str.isalnum, line)))  # Not rulers.
    return Part("\n".join(said))


def _shown(text: Text, offset: int) -> str:
    """The line, as it looks."""
    return with_plain_blanks(visible(text.text[text.line_start(offset) : text.line_end(offset)]))


def _features(form: FormEntry) -> str:
    return f"[{', '.join(map(str, form.features))}]" if form.features else ""


def _conditions(lemma: LemmaEntry) -> str:
    equations = (f"{e.node} -> {'top.' * (e.side == 'top')}{e.feature}" for e in lemma.equations)
    coanchors = (f"{each.node} -> {'|'.join(each.words)}" for each in lemma.coanchors)
    return ", ".join([*map(str, lemma.filters), *equations, *coanchors])


def form(knowledge: Knowledge, word: str) -> Iterator[Part]:
    lexicon = knowledge.lexicon
    if readings := lexicon.readings(word):
        yield Part(f"{word}: {counted(len(readings), 'reading')}")
        families = [dict.fromkeys(e.choice for e in lexicon.lemmas_of(each)) for each in readings]
        yield from table(
            [
                (each.lemma, each.cat, _features(each), ", ".join(names) or "(no lemma entry)")
                for each, names in zip(readings, families, strict=True)
            ]
        )
    if word in lexicon.coanchor_words:
        yield Part("A coanchor of:" if readings else f"{word}: a coanchor of")
        yield from table([(entry.lemma, entry.cat, entry.choice) for entry in lexicon.hosts(word)])


def lemma(knowledge: Knowledge, name: str, cat: str | None) -> Iterator[Part]:
    lexicon = knowledge.lexicon
    entries = [each for each in lexicon.lemmas.with_word(name) if cat in (None, each.cat)]
    forms = [each for each in lexicon.forms.with_lemmas([name]) if cat in (None, each.cat)]
    families = counted(len({each.family for each in entries}), "family", "families")
    if not all(each.family for each in entries):
        families = counted(len(entries), "entry", "entries")
    spellings = counted(len({each.form for each in forms}), "form")
    yield Part(f"The lemma {name}{f' ({cat})' if cat else ''}: {families}, {spellings}")
    yield from table(
        [
            (anchored(knowledge, each), "" if cat else each.cat, _conditions(each))
            for each in entries
        ]
    )
    yield from table([(each.form, "" if cat else each.cat, _features(each)) for each in forms])


def macro(knowledge: Knowledge, name: str) -> Iterator[Part]:
    if found := knowledge.macros.get(name):
        yield code(Text(knowledge.workspace, found.span.file).at(found.span).strip())
        yield comment_on(knowledge, found.span)
