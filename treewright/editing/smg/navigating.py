"""Definitions, references and renaming of what an SMG file names, from a lexicon too.

Features and values are in `names.index`, like those of any grammar.
"""

import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from metagrammar.smg.syntax import Class
from metagrammar.smg.tokens import NAME
from parser_core.grammar import ANCHOR_ALIAS
from parser_core.lexicon import VOID_FAMILY
from parser_core.problems import Span, TreewrightError
from parser_core.tokens import nfc
from treewright.editing.names import mentions as shared
from treewright.editing.names import refusals
from treewright.editing.names.index import Index, mention_at
from treewright.editing.names.refusals import RefusalError, where
from treewright.editing.names.renaming import Renaming
from treewright.editing.smg.mentions import Mention
from treewright.editing.smg.source import Source, source_of
from treewright.edits import Edit, edited
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace

_IN_LEXICONS = {"class": "family", "node": "node"}
_BUILT_IN = {
    ("class", VOID_FAMILY): "the family of a word that anchors nothing",
    ("node", ANCHOR_ALIAS): "what an equation calls the anchor",
}


def name_at(workspace: Workspace, path: Path, line: int, column: int) -> "Name | None":
    with suppress(TreewrightError):
        if is_smg(path):
            source = source_of(workspace, path)
            own = source.at(line, column)
            if own and own.kind not in ("feature", "value"):
                return Name(workspace, source, own, own)
        elif found := mention_at(workspace, path, line, column):
            index, mention = found
            source = source_of(workspace, workspace.layout(path).the_grammar())
            wanted = index.kinds(mention)[0], mention.text
            for each in source.of_kind("class", "node"):
                if (_IN_LEXICONS[each.kind], each.text) == wanted:
                    return Name(workspace, source, each, mention)
    return None


def class_at(workspace: Workspace, path: Path, line: int, column: int) -> Class | None:
    """The one that is named there, also as a family; else the one that the cursor is in."""
    if is_smg(path):
        return source_of(workspace, path).class_at(line, column)
    name = name_at(workspace, path, line, column)
    return name.source.classes.get(name.own.text) if name and name.own.kind == "class" else None


class Name:
    def __init__(
        self, workspace: Workspace, source: Source, own: Mention, mention: Mention | shared.Mention
    ) -> None:
        """`mention` is at the cursor, and `own` is one of that name in the metagrammar."""
        self.source, self.own, self.mention = source, own, mention
        self._workspace = workspace

    @cached_property
    def _index(self) -> Index:
        return Index(self._workspace, Path(self.source.file))

    def _in_lexicons(self, text: str) -> list[shared.Mention]:
        if not (kind := _IN_LEXICONS.get(self.own.kind)):
            return []
        files = [file for file in self._index.files if str(file) != self.source.file]
        return [m for m in self._index.spelt(text, files) if kind in self._index.kinds(m)]

    @cached_property
    def group(self) -> list[Mention]:
        """In the metagrammar. An entry's equation is on the node of that name in any tree."""
        if self._in_lexicons(self.own.text):
            return [each for each in self.source.mentions if each[:2] == self.own[:2]]
        return self.source.like(self.own)

    def references(self) -> list[tuple[Span, bool]]:
        """Each with whether it is a definition."""
        others = [(each.span, False) for each in self._in_lexicons(self.own.text)]
        return sorted([*((each.span, each.defines) for each in self.group), *others])

    def definitions(self) -> list[Span]:
        """From a supply, the needs. A node that is never described leads to its first mention."""
        group = self.source.like(self.own) if self.mention is self.own else self.group
        if self.own.kind == "resource" and self.own.defines:
            return [each.span for each in group if not each.defines]
        found = [each.span for each in group if each.defines]
        return found or ([group[0].span] if self.own.kind in ("node", "variable") else [])

    def require_renamable(self) -> None:
        """Raises `RefusalError` if no new name would do."""
        self._require_clear(self.own.text)
        if self.own.kind in _IN_LEXICONS:
            refusals.check_complete(self._index, only_metagrammars=False)
        for each in self._in_lexicons(self.own.text):
            if each.spelling == "xml":
                raise RefusalError(
                    f"'{each.text}' is also in {Path(each.span.file).name}, which is compiled XML"
                )

    def _require_clear(self, name: str) -> None:
        if meaning := _BUILT_IN.get((self.own.kind, name)):
            raise RefusalError(f"'{name}' has a built-in meaning: it is {meaning}")
        doubtful = [token.span for token in self.source.unread if token.text == name]
        if self.own.kind in _IN_LEXICONS:
            doubtful += [m.span for m in self._index.spelt(name) if m.spelling == "guess"]
        if doubtful:
            raise RefusalError(
                f"'{name}' also stands at {where(min(doubtful))}, in text that has an error; "
                "mend that first"
            )

    def to(self, name: str) -> Renaming:
        """Raises `RefusalError`."""
        kind, name = self.own.kind, nfc(name.strip())
        name = name.removeprefix({"variable": "$", "template": "@", "path": "@"}.get(kind, ""))
        if not re.fullmatch(NAME, name):
            raise RefusalError(f"'{name}' cannot name a {kind}: use letters, digits and '_'")
        if name == self.own.text:
            return Renaming([])
        self._require_clear(name)
        others = self._in_lexicons(self.own.text)
        for rival in self._in_lexicons(name):
            raise RefusalError(f"the name '{name}' is taken: {where(rival.span)} uses it")
        edits = [Edit(each.span, name) for each in self.group]
        self._require_same_reading(edits, name, is_global=bool(others))
        return Renaming(sorted([*edits, *(Edit(each.span, name) for each in others)]))

    def _require_same_reading(self, edits: list[Edit], name: str, *, is_global: bool) -> None:
        before, kind = self.source, self.own.kind
        after = Source(edited(before.text, edits), before.file)
        if [each.kind for each in before.mentions] != [each.kind for each in after.mentions]:
            raise RefusalError(f"with the name '{name}', a statement would be read in another way")
        own, pairs = set(self.group), list(zip(before.mentions, after.mentions, strict=True))
        joined = {after.identity(new) for old, new in pairs if old in own}
        for old, new in pairs:
            is_rival = old[:2] == (kind, name)
            if is_rival and (is_global or after.identity(new) in joined):
                message = f"the name '{name}' is taken: it is a {old.kind} at {where(old.span)}"
                raise RefusalError(message)
