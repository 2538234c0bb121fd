"""Blanks out comments, leaving everything else in its place."""

import re

from lexconverter.text.syntax import STRING

_OPENER = re.compile(r'%|/\*|"|\{(?!\})')
_BLOCK_MARK = re.compile(r"/\*|\*/")
_VISIBLE = re.compile(r"[^\n]")
_STRING = re.compile(STRING)
# An example ends before the next field, even if its brace was forgotten.
_EXAMPLE = re.compile(r"\{((?:[^{}\n]|\n(?![^\S\n]*\*[A-Za-z]+\s*:))*+)\}")
_BEFORE_STRING = re.compile(r"\bENTRY\s*:$", re.IGNORECASE)
_BEFORE_EXAMPLE = re.compile(r"\bEX\s*:$", re.IGNORECASE)


def blank_comments(text: str) -> tuple[str, list[int]]:
    """Also gives the offset of each `/*` that is never closed; such a comment ends with its line.

    Nothing in a quoted lemma or an example starts a comment. Examples are blanked too.
    """
    pieces = []
    unclosed: list[int] = []
    never_closed: set[int] = set()
    position = 0
    tail = ""
    while opener := _OPENER.search(text, position):
        start, end = opener.span()
        pieces.append(text[position:start])
        tail = (tail + pieces[-1]).rstrip()[-40:]
        if opener[0] in '"{':
            kept = opener[0]
            if _BEFORE_STRING.search(tail) and (string := _STRING.match(text, start)):
                kept = string[0]
            elif _BEFORE_EXAMPLE.search(tail) and (example := _EXAMPLE.match(text, start)):
                kept = "{" + _VISIBLE.sub(" ", example[1]) + "}"
            pieces.append(kept)
            position, tail = start + len(kept), ""
            continue
        if opener[0] == "/*" and (end := _block_end(text, start, never_closed)):
            pieces.append(_VISIBLE.sub(" ", text[start:end]))
        else:
            if opener[0] == "/*":
                unclosed.append(start)
            end = text.find("\n", start) % (len(text) + 1)
            pieces.append(" " * (end - start))
        position = end
    pieces.append(text[position:])
    return "".join(pieces), unclosed


def _block_end(text: str, start: int, never_closed: set[int]) -> int:
    """0 if there is none."""
    if start in never_closed:
        return 0
    opened = []
    for mark in _BLOCK_MARK.finditer(text, start):
        if mark[0] == "/*":
            opened.append(mark.start())
        else:
            opened.pop()
            if not opened:
                return mark.end()
    never_closed.update(opened)
    return 0
