"""The features and anchors of compiled XML, by a search that is far quicker than loading it."""

import re
from html import unescape
from typing import NamedTuple

_FEATURE = re.compile(
    r"""<f\s+name=["']([^"']*)["']\s*>\s*(<sym\b[^>]*>|<vAlt\b[^>]*>(?:\s*<sym\b[^>]*>)*)?"""
)
_VALUE = re.compile(r"""\bvalue=(["'])(.*?)\1""")
_FAMILY = re.compile(r"<family>\s*([^<]*?)\s*</family>")
_ANCHOR = re.compile(r"""type=["'](?:anchor|nadjanc)["']""")
_NEXT_NODE = re.compile(r"</?node\b|\Z")


class Skimmed(NamedTuple):
    values: dict[str, set[str]]
    categories: dict[str, set[str]]
    """Of each family's anchors; '' for an anchor that has none."""


def _atoms(markup: str) -> set[str]:
    return {unescape(value) for _, value in _VALUE.findall(markup)}


def skim(xml: str) -> Skimmed:
    found = Skimmed({}, {})
    for name, markup in {match.groups("") for match in _FEATURE.finditer(xml)}:
        if name not in ("top", "bot"):
            found.values.setdefault(unescape(name), set()).update(_atoms(markup))
    for family in _FAMILY.finditer(xml):
        categories = found.categories.setdefault(unescape(family[1]), set())
        if anchor := _ANCHOR.search(xml, family.end(), xml.find("</entry>", family.end())):
            end = next(_NEXT_NODE.finditer(xml, anchor.end())).start()
            features = _FEATURE.findall(xml, anchor.end(), end)
            categories |= _atoms("".join(v for name, v in features if name == "cat")) or {""}
    return found
