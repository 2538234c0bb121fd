"""Bytes to text, for every reader."""

import codecs
import re
from contextlib import suppress

from parser_core.problems import Span, TreewrightError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)""")
_STARTS_AS_XML = re.compile(r"\s*<[?!A-Za-z_]")
# In Windows-1252, an accented letter and the marks after it may happen to be valid UTF-8, as the
# end of '« René »' is. It then reads as one character of a far script, with no other beside it.
_FAR = "\u0180-\u1dff\u2800-\ud7ff\ue000-\ufefe"
_BY_CHANCE = f"(?<![{_FAR}])[{_FAR}](?![{_FAR}])"
_MARKS_AFTER_A_LETTER = "\xa0»…’".encode("cp1252")
_MORE_MARKS = "«“”–—œ".encode("cp1252")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes, file: str) -> str:
    """Honour a byte-order mark or an XML declaration; else read UTF-8, then Windows-1252.

    The result has no byte-order mark, and its lines end in a line feed.
    """
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else decode_unmarked(data)
    except UnicodeDecodeError:
        message = f"the file starts as {encoding}, but is cut short or damaged"
        raise TreewrightError(message, Span.start_of(file)) from None
    if "\0" in text:
        raise TreewrightError("this is not a text file", Span.start_of(file))
    return normalize_lines(text)


def guessed_bytes(data: bytes) -> str | None:
    """If `decode` has to guess: its text, with a surrogate for each byte that it guesses."""
    if marked_encoding(data):
        return None
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if not _DECLARED.match(data):
            return normalize_lines(escaped(data))
    return None


def is_xml(text: str) -> bool:
    return bool(_STARTS_AS_XML.match(text))


def normalize_lines(text: str) -> str:
    text = text.removeprefix("\ufeff")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero half of each ASCII character.
    head = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) * 4 > len(head) and not head[1 - offset :: 2].count(0):
            return encoding
    return None


def decode_unmarked(data: bytes) -> str:
    try:
        # Valid UTF-8 beats a declaration: editors save as UTF-8 and leave the first line alone.
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    if declared := _DECLARED.match(data):
        try:
            return data.decode(declared[1].decode("ascii"))
        except (LookupError, UnicodeDecodeError):
            pass
    # Byte by byte, so that a few Latin-1 lines pasted into UTF-8 do not garble the rest.
    return _STRAY_BYTE.sub(_as_windows_1252, escaped(data))


def escaped(data: bytes) -> str:
    """With a surrogate for each byte that is not read as UTF-8."""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    return re.sub(_BY_CHANCE, _as_bytes, data.decode("utf-8", "surrogateescape"))


def _as_bytes(match: re.Match[str]) -> str:
    _, *others = data = match[0].encode()
    marks = _MARKS_AFTER_A_LETTER + _MORE_MARKS * (len(others) > 1)
    is_chance = all(byte in marks for byte in others)
    return data.decode("ascii", "surrogateescape") if is_chance else match[0]


def _as_windows_1252(match: re.Match[str]) -> str:
    byte = bytes([ord(match[0]) - 0xDC00])
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")
