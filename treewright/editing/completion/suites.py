"""Completion in a suite."""

import re

from parser_core.tokens import nfc
from treewright.editing.completion import vocabulary
from treewright.editing.completion.items import Item, Offer, items, word_start
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.names.index import Index
from treewright.editing.offsets import Text
from treewright.suites import FORMAT_VERSION, as_typed

_DIRECTIVES = (
    Item("@axiom", "keyword", "the category of the sentences below", snippet="@axiom $0"),
    Item("@version", "keyword", "of the format", 1, f"@version {FORMAT_VERSION}"),
)
_MOST_FORMS = 20_000
"""With more, only those that start as typed are looked at."""
_OPENING_MARKS = re.compile(r'[*"“„«‘(\[¿¡]*')


def offer(text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    line = as_typed(text.line_before(offset))
    if re.search(r"(?<!\S)%", line):
        return None
    typed = line[word_start(line, len(line), lambda character: not character.isspace()) :]
    start, before = offset - len(typed), line.removesuffix(typed).lower().split()
    if before == ["@axiom"]:
        lexical = knowledge.categories()
        phrases = [cat for cat in knowledge.values("cat") if cat not in lexical]
        default = [knowledge.snapshot.axiom] if knowledge.snapshot else []
        ranked = enumerate((default, phrases, lexical))
        return Offer(start, [i for rank, cats in ranked for i in items(cats, "category", rank)])
    if line.lstrip().startswith("@"):
        return None if before else Offer(start, _DIRECTIVES)
    if "=>" in line or before[-1:] == ["⇒"]:
        is_due = before[-1:] in (["=>"], ["⇒"]) and typed.isalpha()
        return Offer(start, items(["infinite"], "keyword")) if is_due else None
    if typed.endswith(("=", ".", "?")):  # These ask for completion, but here they end a sentence.
        return None
    marks = _OPENING_MARKS.match(typed)
    start += marks.end() if marks else 0
    is_whole = len(knowledge.lexicon.forms) <= _MOST_FORMS
    prefix = "" if is_whole else nfc(text.text[start:offset]).casefold()
    index = Index(knowledge.workspace, text.path)
    known = (word for part in index.parts for word in index.known_words(part))
    fixed = sorted(word for word in known if word.casefold().startswith(prefix))
    words = [*vocabulary.words(knowledge, prefix), *items(fixed, "form")]  # Some are only in trees.
    return Offer(start, words, is_whole)
