"""A quick look at a file, enough to tell its role in a project. It does not load Lark."""

import os.path
import re
from typing import NamedTuple
from unicodedata import normalize

from parser_core.typography import visible

_VALUE = re.compile(r"value\s")
_TYPES = re.compile(r"(?:frame-types|frame-constraints|ftype|fconstraint)\b")


class Survey(NamedTuple):
    includes: tuple[str, ...]
    """The names as written, without quotes."""
    has_values: bool
    dimensions: frozenset[str]
    has_frame_types: bool = False


def survey(text: str) -> Survey:
    # Whoever finds the survey in a cache needs no reader.
    from metagrammar.language.reading.splitting import split
    from metagrammar.language.reading.tokens import DIMENSION, masked

    chunks = split(text)
    # The whole text first, while `masked` still remembers it from the split.
    dimensions = frozenset(tag[1:-1] for tag in re.findall(DIMENSION, masked(text)))
    items = [chunk.text for chunk in chunks if chunk.kind == "item"]
    return Survey(
        tuple(chunk.text for chunk in chunks if chunk.kind == "include"),
        any(item.startswith("value") and _VALUE.match(masked(item)) for item in items),
        dimensions,
        any(map(_TYPES.match, items)),
    )


def include_candidates(name: str, including_file: str, main_file: str) -> list[str]:
    """The paths that `include name` may mean, in the order in which they are tried."""
    name = visible(name).replace("\\", "/")
    # Accents may be composed in the text, and not on the disk.
    names = (name, normalize("NFC", name), normalize("NFD", name))
    folders = (os.path.dirname(including_file), os.path.dirname(main_file))  # noqa: PTH120
    paths = (os.path.normpath(os.path.join(f, each)) for f in folders for each in names)  # noqa: PTH118
    return list(dict.fromkeys(paths))
