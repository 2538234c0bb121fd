"""The ways in which people save a project, none of which may change what it means."""

import re
import shutil
import unicodedata
from itertools import cycle
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"
_QUOTED = r'"[^"\n]*"'


def outside_quotes(pattern, replace):
    def change(text, suffix):
        return re.sub(rf"({_QUOTED})|{pattern}", lambda m: m[1] or replace(m[0]), text)

    return change


def only(suffixes, change):
    return lambda text, suffix: change(text, suffix) if suffix in suffixes.split() else text


def _typeset(text, suffix):
    signs = {
        ".lex": {"*": "∗", "->": "→"},
        ".mg": {"*": "∗", "->": "→", ">>": "≫"},
        ".smg": {"*": "∗", "=>": "⇒", ">>": "≫"},
        ".suite": {"*": "∗", "=>": "⇒"},
        ".rcg": {"-->": "→"},
        ".cfg": {"->": "→"},
    }.get(suffix, {})
    pattern = "|".join([r"%.*", "<->", *map(re.escape, signs)])
    return outside_quotes(pattern, lambda sign: signs.get(sign, sign))(text, suffix)


def _recased(text, suffix):
    keys = {
        ".lex": r"\*[A-Z]+(?=:)|\b(?:top|bot)(?=\.)",
        ".mph": r"\bpos\b",
        ".suite": r"@\w+",
        ".toml": r"(?m)^\w+",
        ".rcg": r"#\w+",
    }
    return re.sub(keys.get(suffix, "(?!)"), lambda key: key[0].swapcase(), text)


def _fields_reordered(text, suffix):
    text = re.sub(r"\*(?:ACC|EX):.*\n", "", text)
    return re.sub(r"(\*CAT:.*\n)((?:\*SEM:.*\n)?\*FAM:.*\n)", r"\2\1", text)


TYPINGS = {
    "crlf": lambda text, _: text.replace("\n", "\r\n"),
    "cr": lambda text, _: text.replace("\n", "\r"),
    "no final newline": lambda text, _: text.rstrip("\n"),
    "decomposed": lambda text, _: unicodedata.normalize("NFD", text),
    "no-break spaces": outside_quotes(" ", lambda _: "\xa0"),
    "narrow spaces": outside_quotes(" ", lambda _: "\u202f"),
    "marks at blanks": outside_quotes(r"\s+", lambda blank: f"\u200f{blank}\u200e"),
    "marks around words": outside_quotes(r"(?<=[\s=])\w+(?=[\s;,\]])", "\u202b{}\u202c".format),
    "typeset signs": _typeset,
    "keys in another case": _recased,
    "fields missing and reordered": only(".lex", _fields_reordered),
    "commas": only(".mph", lambda text, _: re.sub(r";(?!\])", ",", text)),
}
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "latin-1", "utf-8", "utf-32"]


def texts_of(folder):
    return [path for path in sorted(folder.iterdir()) if path.suffix not in (".md", ".snap")]


def retyped(source, target, change):
    shutil.copytree(source, target)
    for path in texts_of(target):
        path.write_bytes(change(path.read_text("utf-8"), path.suffix).encode())
    return target


def recoded(source, target, shift):
    """Each file in another encoding, as far as that has its letters."""
    shutil.copytree(source, target)
    encodings = cycle(ENCODINGS[shift:] + ENCODINGS[:shift])
    for path, encoding in zip(texts_of(target), encodings, strict=False):
        text = path.read_text("utf-8")
        fits = text.encode(encoding, "replace").decode(encoding) == text
        path.write_bytes(text.encode(encoding if fits else "utf-16"))
    return target
