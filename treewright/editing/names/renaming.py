"""Gives a name another spelling everywhere, unless that could change what the project means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from lexconverter.text.syntax import is_word
from metagrammar.language.reading.tokens import KEYWORDS, NAME
from metagrammar.smg.tokens import NAME as SMG_NAME
from parser_core.grammar import GENERATED_NAME_PREFIX
from parser_core.problems import Span
from parser_core.tokens import nfc
from parser_core.typography import NAME_CHARACTERS
from treewright.editing.knowledge.types import quoted_string
from treewright.editing.names import refusals
from treewright.editing.names.index import Index
from treewright.editing.names.mentions import Mention
from treewright.editing.names.programs import tokens_spelt
from treewright.editing.names.references import Senses, class_around, each_once, mentions_of
from treewright.editing.names.refusals import RefusalError, noun, where
from treewright.editing.names.variables import Variables
from treewright.edits import Edit, edited
from treewright.project.metagrammars import is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace


class Renaming(NamedTuple):
    edits: list[Edit]
    """In file order. Their places are those before any file is moved."""
    move: tuple[Path, Path] | None = None


class Rename:
    """Of the name at a cursor. Making one raises `RefusalError` if no new name would do.

    Only `to` may compile, and only to tell whether a word is fixed in some tree.
    """

    def __init__(
        self, workspace: Workspace, path: Path, line: int, column: int, others: Iterable[Path] = ()
    ) -> None:
        self._others = list(others)
        self._index = index = Index(workspace, path, self._others)
        mention = index.at(line, column)
        if not mention:
            raise RefusalError("there is no name here that can be renamed")
        self.mention = mention
        self._variables = Variables(index, mention) if mention.kind == "variable" else None
        self._slots = self._variables.slots(under_other_names=False) if self._variables else set()
        self._is_private = bool(self._variables and self._variables.is_private(self._slots))
        self._group = (
            self._variables.mentions(self._slots)
            if self._variables
            else mentions_of(index, mention)
        )
        self._only_metagrammars = bool(mention.program) and mention.kind in (
            "variable",
            "type",
            "mutex",
        )
        if mention.kind == "include":
            if not workspace.sources.is_file(index.target(mention)):
                raise RefusalError(f"there is no file '{mention.text}' to rename")
            return
        refusals.check_one_kind(index, self._group)
        refusals.check_built_in(index, self._group, mention.text)
        refusals.check_compiled(index, self._group, mention.text, is_new=False)
        refusals.check_fixed_word(index, self._group, mention.text, compiling=False)
        refusals.check_dots(index, self._group)
        if not self._is_private:
            refusals.check_complete(index, only_metagrammars=self._only_metagrammars)
        self._lent = self._unplaced(mention.text)

    def to(self, name: str) -> Renaming:
        """Raises `RefusalError`."""
        index, group, old = self._index, self._group, self.mention.text
        name = name.strip()
        if self.mention.kind != "include":
            name = nfc(name[1:] if self._variables and name[:1] in "?!" else name)
        if not name or re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", name):
            raise RefusalError("the new name is empty, or has a control character")
        if name == old:
            return Renaming([])
        if self.mention.kind == "include":
            return self._move(name)
        written = [each for each in each_once(group) if self._is_written_out(each)]
        edits = [Edit(each.span, self._spelling(each, name)) for each in written]
        if len(written) < len(each_once(group)):
            edits += [Edit(each.span, self._spelling(each, name)) for each in self._lent]
        refusals.check_built_in(index, group, name)
        self._check_free(name)
        refusals.check_compiled(index, group, name, is_new=True)
        self._unplaced(name)
        self._check_reading(edits, name)
        refusals.check_fixed_word(index, group, old, compiling=True)
        if "form" in index.kinds(self.mention):
            refusals.check_fixed_word(index, group, name, compiling=True)
        return Renaming(sorted(edits))

    def _is_written_out(self, mention: Mention) -> bool:
        """Not brought to its place by a `macro` line, or by an include within a class."""
        if not mention.program:
            return True
        span = mention.span
        if mention.spelling == "string":
            return self._index.source(span._replace(column=span.column - 1)).startswith('"')
        return nfc(self._index.source(span)).strip() == mention.text

    def _unplaced(self, name: str) -> list[Mention]:
        """The tokens that are lent to other places. Raises if broken text has the name."""
        index, lent = self._index, []
        files = [f for f in index.files if is_metagrammar(f) or not self._only_metagrammars]
        spelt = index.spelt(name, files)
        doubtful = [each.span for each in spelt if each.spelling == "guess"]
        read = {(each.span.file, each.span.end_line, each.span.end_column) for each in spelt}
        is_unread = any(name in program.unread_words for program in index.programs)
        for file in map(str, filter(is_metagrammar, files)):
            for token, is_in_item in tokens_spelt(index.text(file), name):
                line, column, end_line, end = token.place
                quotes, sigil = token.kind == "STRING", token.kind == "VARIABLE"
                span = Span(file, line, column + (quotes or sigil), end_line, end - quotes)
                if (file, *span[3:]) in read or (sigil and not self._variables):
                    continue
                if is_in_item or is_unread:
                    doubtful.append(span)
                else:
                    lent.append(
                        self.mention._replace(span=span, spelling="string" if quotes else "name")
                    )
        if self._is_private:
            doubtful = [span for span in doubtful if self._scope().overlaps(span)]
        if doubtful:
            raise RefusalError(
                f"'{name}' also stands at {where(min(doubtful))}, in text that has an error or "
                "is ignored; mend that first"
            )
        return lent

    def _scope(self) -> Span:
        """The class or the entry of a variable that no other sees."""
        if owner := class_around(self.mention):
            return owner.span(owner.syntax.place)
        file, line = self.mention.span[:2]
        starts = [block.line for block in self._index.blocks(Path(file))]
        end = min((start for start in starts if start > line), default=1 << 30)
        return Span(file, max(start for start in starts if start <= line), 1, end, 1)

    def _spelling(self, mention: Mention, name: str) -> str:
        fault = ""
        match mention.spelling:
            case "string":
                return quoted_string(name)[1:-1]
            case "entry":
                return name if is_word(name) and name[0] != '"' else quoted_string(name)
            case "name" if name in KEYWORDS:
                fault = "it is a reserved word of metagrammars"
            case "name" if not re.fullmatch(NAME, name):
                fault = "there, a name is a letter or '_', then letters, digits, '_' and '-'"
            case "smg" if not re.fullmatch(SMG_NAME, name):
                fault = "there, a name has letters, digits and '_'"
            case "word" if not is_word(name):
                fault = "there, a name has no blank and none of * , . ! ? ; : [ ] ( ) | < > / % ="
            case "sentence" | "axiom" if len(name.split()) > 1:
                fault = "there, a name has no blank"
            case "sentence":
                return self._capitalised(mention, name)
        if fault:
            raise RefusalError(f"'{name}' cannot be written at {where(mention.span)}: {fault}")
        return name

    def _capitalised(self, word: Mention, name: str) -> str:
        """A sentence keeps its capital, where the tokenizer would take it off again."""
        capital = name[0].upper() + name[1:]
        had_one = self._index.source(word.span)[:1].isupper() and not word.text[:1].isupper()
        return (
            capital
            if had_one and capital.lower() == name and not self._index.spelt(capital)
            else name
        )

    def _check_free(self, name: str) -> None:
        index, old = self._index, self.mention.text
        if self._variables:
            if rival := self._variables.rival(self._slots, name):
                slot, seen = rival
                owner = f"the class '{slot.owner}'" if self.mention.program else "this entry"
                place = f" ({where(seen.span)})" if seen else ""
                raise RefusalError(
                    f"the name '{name}' is taken: {owner} has such a variable{place}"
                )
            for made_up in (GENERATED_NAME_PREFIX + old, GENERATED_NAME_PREFIX + name):
                for node in index.spelt(made_up) if self.mention.program else ():
                    raise RefusalError(
                        f"{where(node.span)} calls a node '{made_up}', after a variable"
                    )
            return
        rivals = sorted(index.spelt(name), key=lambda each: (not each.defines, each.span))
        senses = Senses(index, [*self._group, *rivals])
        own = {sense for each in self._group for sense in senses.of(each)}
        # XMG-2 allows a constant in one type only.
        is_declared = any(each.kind == "value" and each.slot.sort == "type" for each in self._group)
        for each in rivals:
            if not own.isdisjoint(senses.of(each)) or (
                is_declared and each.kind == "value" and each.slot.sort == "type"
            ):
                what = noun(index.kinds(each)[0])
                raise RefusalError(
                    f"the name '{name}' is taken: it is {what} at {where(each.span)}"
                )
        self._check_values_apart(name)

    def _check_values_apart(self, name: str) -> None:
        """A broken class hides which features share their values."""
        index, own = self._index, set(self._group)
        broken = [c for p in index.programs for c in p.classes.values() if not c.outline.is_whole]
        if broken and self.mention.kind == "value":
            for each in (*index.spelt(self.mention.text), *index.spelt(name)):
                if each not in own and index.kinds(each) == index.kinds(self.mention) == ["value"]:
                    raise RefusalError(
                        f"the class '{broken[0].name}' has an error, which hides whether "
                        f"this value can meet '{each.text}' at {where(each.span)}; mend that first"
                    )

    def _check_reading(self, edits: Sequence[Edit], name: str) -> None:
        """Read the edited project: each name must be what it was, and no other may have changed."""
        index, scratch = self._index, Workspace()
        by_file: dict[str, list[Edit]] = defaultdict(list)
        for edit in edits:
            by_file[edit.span.file].append(edit)
        files = [
            f for f in index.files if is_metagrammar(f) or is_smg(f) or f not in index.grammars
        ]
        for path in files:
            if text := index.text(str(path)):
                scratch.set_text(path, edited(text, by_file[str(path)]))
        after, own = Index(scratch, index.path, self._others), set(self._group)
        for path in files:
            if index.blocks(path) == after.blocks(path) and not by_file[str(path)]:
                continue
            for old, new in zip_longest(_reading(index, path), _reading(after, path)):
                expected = old and (old.kind, name if old in own else old.text)
                if expected != (new and (new.kind, new.text)):
                    raise RefusalError(_misreading(old, new, expected and expected[1]))

    def _move(self, name: str) -> Renaming:
        index = self._index
        old, new = (PurePosixPath(each.replace("\\", "/")) for each in (self.mention.text, name))
        if new.parent != old.parent:
            raise RefusalError(
                "a file is renamed within its folder, or its own includes would break"
            )
        if new.suffix.lower() != old.suffix.lower():
            ending = f"end in '{old.suffix}'" if old.suffix else "have no suffix"
            raise RefusalError(f"the new name must {ending} too, as that tells what the file is")
        if not re.fullmatch(rf"\w[{NAME_CHARACTERS}.-]*(?<!\.)", new.name):
            raise RefusalError("the name of an included file is letters, digits, '_', '-' and '.'")
        source = index.target(self.mention)
        target = source.with_name(new.name)
        if target in index.files or index.workspace.sources.is_file(target) or _exists(target):
            raise RefusalError(f"the name '{new.name}' is taken by another file")
        edits = []
        for each in each_once(self._group):
            own = re.split(r"[/\\]", each.text)[-1]
            written = each.text.removesuffix(own) + new.name
            found = index.target(each._replace(text=written))
            if index.workspace.sources.is_file(found) or nfc(own) != nfc(source.name):
                raise RefusalError(f"'{written}' at {where(each.span)} would be another file")
            edits.append(Edit(each.span, written))
        return Renaming(edits, (source, target))


def _exists(path: Path) -> bool:
    try:
        return path.exists() or path.is_symlink()
    except OSError as error:
        raise RefusalError(f"no file can be called that: {error.strerror}") from None


def _reading(index: Index, path: Path) -> Iterable[Mention]:
    """Of broken text, only that it has neither name is known."""
    return (each for each in index.mentions_in(path) if each.spelling != "guess")


def _misreading(old: Mention | None, new: Mention | None, expected: str | None) -> str:
    if old and new and new.text == expected:
        return (
            f"the meaning would change: '{expected}' at {where(old.span)} would be read as "
            f"{noun(new.kind)}, not as {noun(old.kind)}"
        )
    either = old or new
    assert either
    return (
        f"the meaning would change: with that name, {where(either.span)} would be read differently"
    )
