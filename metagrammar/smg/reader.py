"""Reads a `.smg` file. What it does not understand is reported, and skipped to the next `;`."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

from metagrammar.lalr import Stuck
from metagrammar.smg.complaints import CLOSERS, XMG_WORDS, complain, shown, syntax_error
from metagrammar.smg.parser import Start, parse
from metagrammar.smg.syntax import Class, Document, Item, Name, Statement, joined
from metagrammar.smg.tokens import Token, scan
from parser_core import limits
from parser_core.problems import Problem, in_file_order
from parser_core.wording import nearest

_DECLARATIONS = {"template": "@", "path": "@", "disable": "NAME"}
_DEPTHS = dict.fromkeys(CLOSERS, 1) | dict.fromkeys(CLOSERS.values(), -1)

Tokens = Sequence[Token]


def read_smg(text: str, file: str) -> Document:
    reader, tokens, comments = _Reader(), [], []
    for token in scan(text, file):
        if token.kind == "FOREIGN_COMMENT":
            reader.problems.append(syntax_error("in SMG, a comment starts with '%%'", token.span))
        if token.kind.endswith("COMMENT"):
            comments.append(token.span)
        else:
            tokens.append(token)
    starts = [index for index in range(len(tokens)) if _starts_class(tokens, index)]
    reader.outside(tokens[: starts[0]] if starts else tokens)
    for start, end in pairwise([*starts, len(tokens)]):
        reader.outside(reader.a_class(tokens[start:end]))
    problems = tuple(in_file_order(reader.problems))
    return Document(file, tuple(reader.items), tuple(comments), problems)


def _starts_line(tokens: Tokens, index: int) -> bool:
    return index == 0 or tokens[index - 1].span.end_line < tokens[index].span.line


def _is_word(tokens: Tokens, index: int, word: str, following: str) -> bool:
    return tokens[index][:2] == ("NAME", word) and _kind(tokens, index + 1) == following


def _kind(tokens: Tokens, index: int) -> str:
    return tokens[index].kind if index < len(tokens) else ""


def _starts_class(tokens: Tokens, index: int) -> bool:
    if not _is_word(tokens, index, "class", "NAME") or _is_word(tokens, index + 1, "class", "NAME"):
        return False
    return (
        _starts_line(tokens, index)
        or tokens[index - 1].kind in (";", "}")
        or _kind(tokens, index + 2) == "{"
    )


def _starts_declaration(tokens: Tokens, index: int) -> bool:
    word = tokens[index].text
    return word in _DECLARATIONS and _is_word(tokens, index, word, _DECLARATIONS[word])


def _closing(tokens: Tokens, start: int) -> int | None:
    """The brace that closes one opened before `start`."""
    depth = 1
    for index in range(start, len(tokens)):
        depth += {"{": 1, "}": -1}.get(tokens[index].kind, 0)
        if not depth:
            return index
    return None


def _statements(body: Tokens) -> Iterator[Tokens]:
    """A `;` does not count within braces or square brackets that are closed."""
    start = index = 0
    while index < len(body):
        kind = body[index].kind
        if kind == ";":
            yield body[start:index]
            start = index + 1
        elif kind == "{" and (end := _closing(body, index + 1)):
            yield body[start : end + 1]
            start, index = end + 1, end
        elif kind == "[":
            later = (n for n in range(index + 1, len(body)) if body[n].kind in ("[", "]"))
            if (end := next(later, None)) and body[end].kind == "]":
                index = end
        index += 1
    yield body[start:]


class _Reader:
    def __init__(self) -> None:
        self.items: list[Item] = []
        self.problems: list[Problem] = []

    def a_class(self, tokens: Tokens) -> Tokens:
        """Returns the tokens after it."""
        name = Name(tokens[1].text, tokens[1].span)
        opening = next((n for n, token in enumerate(tokens) if token.kind == "{"), None)
        is_damaged = opening is not None and opening > 2
        if opening != 2:
            self.problems.append(_bad_header(tokens))
        start = 2 if opening is None else opening + 1
        end = after = _closing(tokens, start)
        if end is None or after is None:
            ends = (n for n in range(start, len(tokens)) if _starts_declaration(tokens, n))
            end = after = next(ends, len(tokens))
            if opening is not None:
                message = f"the class '{name.text}' is never closed by '}}'"
                self.problems.append(syntax_error(message, tokens[opening].span))
        else:
            after += 1
        statements: list[Statement] = []
        for each in _statements(tokens[start:end]):
            is_damaged |= not self._statement(each, statements)
        span = joined(tokens[0].span, tokens[after - 1].span)
        self.items.append(Class(name, tuple(statements), span, is_damaged))
        return tokens[after:]

    def _statement(self, tokens: Tokens, into: list[Statement]) -> bool:
        """False if some of it is skipped."""
        if self._is_too_deep(tokens):
            return False
        while tokens:
            if _starts_declaration(tokens, 0):
                message = f"'{tokens[0].text}' belongs outside the classes"
                self.problems.append(syntax_error(message, tokens[0].span))
                return False
            result = parse(tokens, "statement")
            if not isinstance(result, Stuck):
                into.append(result)
                break
            if (found := _unended(tokens, result.at, "statement")) is None:
                self.problems.append(complain(tokens, result.at, "statement"))
                return False
            end, statement = found
            self.problems.append(syntax_error("';' is missing after this", tokens[end - 1].span))
            into.append(statement)
            tokens = tokens[end:]
        return True

    def _is_too_deep(self, tokens: Tokens) -> bool:
        depths = accumulate(_DEPTHS.get(token.kind, 0) for token in tokens)
        most = limits.current().nesting
        for token, depth in zip(tokens, depths, strict=True) if len(tokens) > most else ():
            if depth > most:
                message = f"brackets are nested more than {most:,} deep{limits.advice('nesting')}"
                self.problems.append(Problem("limit", "error", message, token.span))
                return True
        return False

    def outside(self, tokens: Tokens) -> None:
        """Between the classes. A declaration needs no `;`."""
        starts = [n for n in range(len(tokens)) if _starts_declaration(tokens, n)]
        self._stray(tokens[: starts[0]] if starts else tokens)
        for start, end in pairwise([*starts, len(tokens)]):
            end_of_own = next((n for n in range(start, end) if tokens[n].kind == ";"), end)
            own = tokens[start:end_of_own]
            if self._is_too_deep(own):
                continue
            result = parse(own, "declaration")
            if not isinstance(result, Stuck):
                self.items.append(result)
                self._stray(tokens[end_of_own:end])
            elif found := _unended(own, result.at, "declaration"):
                self.items.append(found[1])
                self._stray(tokens[start + found[0] : end])
            else:
                self.problems.append(complain(own, result.at, "declaration"))

    def _stray(self, tokens: Tokens) -> None:
        """One problem for a whole stretch."""
        first = next((token for token in tokens if token.kind != ";"), None)
        if first is None:
            return
        near: tuple[str, ...] = ()
        if first.kind == "}":
            message = "this '}' closes nothing"
        elif first.text in XMG_WORDS:
            message = XMG_WORDS[first.text]
        elif first.text in ("class", *_DECLARATIONS):
            sigil = "@" * (_DECLARATIONS.get(first.text) == "@")
            message = f"expected '{sigil}name' after '{first.text}'"
        else:
            near = nearest(first.text, ("class", *_DECLARATIONS))
            message = f"expected 'class', 'template', 'path' or 'disable', found {shown(first)}"
        self.problems.append(syntax_error(message, first.span, near))


def _bad_header(tokens: Tokens) -> Problem:
    found = tokens[min(2, len(tokens) - 1)]
    if found.kind == "[":
        return syntax_error("SMG classes have no parameters", found.span)
    if len(tokens) > 2 and found.text in XMG_WORDS:
        return syntax_error(XMG_WORDS[found.text], found.span)
    return syntax_error(f"expected '{{' after 'class {tokens[1].text}'", tokens[1].span)


def _unended(tokens: Tokens, at: int, start: Start) -> tuple[int, Any] | None:
    """A whole statement that lacks only its `;`, and where it ends."""
    for end in range(min(at, len(tokens) - 1), max(at - 3, 0), -1):
        goes_on = tokens[end].kind in (",", "|", ".", "=", ">>", ">>+", "<", ")", "]")
        if goes_on or isinstance(result := parse(tokens[:end], start), Stuck):
            continue
        if _starts_line(tokens, end) or not isinstance(parse(tokens[end:], start), Stuck):
            return end, result
    return None
