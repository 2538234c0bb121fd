"""Reads one item, and saves what it can of a broken one. Results are cached by the text."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache

from metagrammar.language.declarations import Declaration
from metagrammar.language.outline import MisplacedError, Outline, outline_of
from metagrammar.language.reading.builder import name_of
from metagrammar.language.reading.complaints import Complaint, complain
from metagrammar.language.reading.inclusion import Segment
from metagrammar.language.reading.lists import LISTS, salvage
from metagrammar.language.reading.parser import Stuck, parse
from metagrammar.language.reading.tokens import CLOSERS, Token, between, in_context, scan
from metagrammar.language.statements import ClassSyntax
from parser_core import limits


@dataclass(frozen=True, slots=True)
class Reading:
    syntax: ClassSyntax | Declaration | None
    outline: Outline
    complaint: Complaint | None = None
    unread_words: frozenset[str] = frozenset()
    lost_classes: frozenset[str] = frozenset()
    """Names of classes that the unreadable text may have been meant to define."""
    lost_files: tuple[str, ...] = ()
    """Those that it names, as a misspelt `include` does."""
    later_complaints: tuple[Complaint, ...] = ()
    """Of a list, whose members are read one by one after a fault."""


@lru_cache(maxsize=1 << 16)
def read_item(segments: tuple[Segment, ...]) -> Reading:
    tokens = in_context([token for segment in segments for token in _tokens(segment)])
    if not tokens:
        return Reading(None, Outline())
    syntax = parse(tokens)
    complaint, unread = None, []
    later: list[Complaint] = []
    everything = tokens if isinstance(syntax, Stuck) else []
    if isinstance(syntax, Stuck):
        at = syntax.at
        complaint, unread = complain(tokens, at), tokens
        if _starts_afresh(tokens, at) and not isinstance(whole := parse(tokens[:at]), Stuck):
            syntax, tokens, unread = whole, tokens[:at], tokens[at:]
        elif tokens[0].kind in LISTS:
            syntax, later = salvage(tokens, at)
        else:
            syntax = None
    outline = Outline()
    if isinstance(syntax, ClassSyntax):
        try:
            outline = outline_of(syntax)
        except MisplacedError as error:
            complaint = Complaint(error.message, error.place, error.code)
            syntax, unread = None, tokens + unread
    if syntax is None:
        syntax, outline = _header(tokens), Outline(is_whole=False)
    if isinstance(syntax, ClassSyntax):
        syntax.place = between(tokens[0].place, tokens[-1].place)
        syntax.digest = hashlib.blake2b(ascii(segments).encode(), digest_size=16).hexdigest()
    words = frozenset(token.text for token in unread if token.kind == "NAME")
    files = tuple(
        f"{name.text}.{suffix.text}"
        for name, dot, suffix in zip(everything, everything[1:], everything[2:], strict=False)
        if dot.kind == "." and suffix.text in ("mg", "xmg")
    )
    return Reading(syntax, outline, complaint, words, _lost_classes(unread), files, tuple(later))


def _tokens(segment: Segment) -> list[Token]:
    tokens = scan(segment.text, segment.line, segment.column)
    if macros := dict(segment.macros):
        tokens = [
            Token(kind, text, token.place)
            for token in tokens
            for kind, text in macros.get(token.text, [(token.kind, token.text)])
        ]
    if segment.mention:
        tokens = [Token(token.kind, token.text, segment.mention) for token in tokens]
    return tokens


def _starts_afresh(tokens: list[Token], at: int) -> bool:
    """Whether the fault lies after the item, as a misspelt keyword or a lost `%` does."""
    if tokens[0].kind == "value" and at > 1 and tokens[at].kind in ("NAME", "["):
        return True
    if not 0 < at < len(tokens) or tokens[at].place.line == tokens[at - 1].place.end_line:
        return False
    if tokens[0].kind == "class" and tokens[at - 1].kind != "}":
        return False
    if tokens[at].kind in (";", "|", "*=", ",", *CLOSERS, "DIMENSION", "node"):
        return False
    kinds = [token.kind for token in tokens[at:]]
    return kinds.count("}") <= kinds.count("{")


def _header(tokens: list[Token]) -> ClassSyntax | None:
    """The longest beginning of a broken class that is a class with no body."""
    if tokens[0].kind != "class":
        return None
    end = next((index for index, token in enumerate(tokens) if token.kind == "{"), len(tokens))
    while end > 1:
        header = parse(tokens[:end])
        if not isinstance(header, Stuck):
            return header  # type: ignore[no-any-return]
        end = min(header.at, end - 1)
    return None


def _lost_classes(tokens: list[Token]) -> frozenset[str]:
    """The first words, and those that stand where the name of a class does."""
    header = ("import", "export", "declare", "{")
    return frozenset(
        name_of(token).text
        for index, token in enumerate(tokens)
        if token.kind in ("NAME", "VARIABLE")
        and (index < 3 or (index + 1 < len(tokens) and tokens[index + 1].kind in header))
    )


limits.on_change(read_item.cache_clear)
