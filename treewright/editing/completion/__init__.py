"""Completion. The place is told from the text before the cursor, which need not parse."""

from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Span, TreewrightError
from parser_core.tokens import nfc
from treewright.editing.completion import lemmas, lexicons, metagrammars, suites
from treewright.editing.completion.items import Item
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.editing.ranges.scope import scope_of
from treewright.project.roles import Role
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace

MOST_ITEMS = 1000

_OFFERS = {
    Role.GRAMMAR: metagrammars.offer,
    Role.LEMMAS: lemmas.offer,
    Role.FORMS: lexicons.offer_in_forms,
    Role.MACROS: lexicons.offer_in_macros,
    Role.SUITE: suites.offer,
}


class Completions(NamedTuple):
    span: Span
    """What has been typed of the name; an item replaces it."""
    items: list[Item]
    """The best first. Matching them with what is typed is left to the editor."""
    is_whole: bool
    """If not, there were too many, and these are some that start as typed."""


def completions(workspace: Workspace, path: Path, line: int, column: int) -> Completions | None:
    try:
        text = Text(workspace, path)
        offset = text.offset(line, column)
        knowledge = Knowledge(workspace, path)
        if is_smg(path):
            from treewright.editing.smg import completing, source

            offer = completing.offer(source.source_of(workspace, path), text, knowledge, offset)
        else:
            offer = _OFFERS[text.role](text, knowledge, offset) if text.role else None
        scope = scope_of(workspace, path)
        # In a suite, such a grammar has the names to offer, but not the keywords.
        if scope and (
            path == scope.source or (offer and all(i.kind != "keyword" for i in offer.items))
        ):
            from treewright.editing.ranges import describing

            offer = describing.offer(scope, text, offset)
        if offer is None:
            return None
        best: dict[str, Item] = {}
        for item in sorted(offer.items, key=lambda item: item.rank):
            best.setdefault(item.label, item)
    except TreewrightError:
        return None
    found = list(best.values())
    if len(found) > MOST_ITEMS:
        typed = nfc(text.text[offer.start : offset]).casefold()
        found = [i for i in found if (i.typed_as or i.label).casefold().startswith(typed)]
    is_whole = offer.is_whole and len(best) <= MOST_ITEMS
    return Completions(text.span(offer.start, offset), found[:MOST_ITEMS], is_whole)
