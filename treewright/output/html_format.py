"""Elementary trees as one page that needs no other file, and runs no script."""

import re
from collections.abc import Iterator, Sequence
from html import escape

from treewright.drawing.characters import visible
from treewright.drawing.elementary import Phrase, Plate
from treewright.drawing.figures import Row
from treewright.drawing.plates import NO_NODE, Sections
from treewright.drawing.svg import to_svg

_STYLE = """
:root{color-scheme:light dark;--treewright-word:#2b79d7;--treewright-tag:#bf6516}
@media(prefers-color-scheme:dark){:root{--treewright-word:#6cb2ff;--treewright-tag:#e9a45d}}
body{font:15px/1.5 sans-serif;margin:1.5em 2em}
h1{font-size:1.3em}
h2{font-size:1.05em}
h2 small,dt{font-weight:normal;opacity:.7}
section{border-top:1px solid #8886;break-inside:avoid}
figure{margin:0;overflow-x:auto}
dl{display:grid;grid-template-columns:max-content 1fr;gap:.2em 1em}
dd{margin:0;font:13px/1.75 monospace}
dd>span{display:inline-block}
span.tag{color:var(--treewright-tag);border:1px solid;padding:0 2px;margin:0 1px;font-size:11px}
.tag{cursor:default;pointer-events:all}
.tag rect{fill:var(--lit,none)}
span.tag{background:var(--lit,none)}
@media print{figure svg{max-width:100%;height:auto}}
"""
_TAG = re.compile(r'<\w+ class="tag" data-tag="(\d+)"')


def sections_to_html(title: str, sections: Sections, notes: Sequence[str] = ()) -> str:
    parts = []
    for heading, plates in sections:
        parts.append(f"<h1>{_text(heading)}</h1>")
        parts += (part for plate in plates for part in _plate(plate))
    body = "\n".join([*parts, *(f"<p>{_text(note)}</p>" for note in notes)])
    # Pointing at a tag lights up the same tag throughout its tree.
    lights = "".join(
        f'section:has([data-tag="{tag}"]:hover) [data-tag="{tag}"]{{--lit:#fc08}}\n'
        for tag in dict.fromkeys(_TAG.findall(body))
    )
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title>\n<style>{_STYLE}{lights}</style>\n</head>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    )


def _plate(plate: Plate) -> Iterator[str]:
    entries = f" <small>{_text(plate.entries)}</small>" if plate.entries else ""
    yield f"<section>\n<h2>{_text(plate.name)}{entries}</h2>"
    yield f"<figure>{to_svg(plate.figure) if plate.figure else NO_NODE}</figure>\n<dl>"
    whole = [(plate.interface.tag,)] if plate.interface.tag else []
    details: dict[str, Sequence[Phrase]] = {
        "interface": [*whole, *map(_row, plate.interface.rows)],
        "semantics": plate.semantics,
        "classes": [(name,) for name in plate.classes],
    }
    for name, phrases in details.items():
        if phrases:
            yield f"<dt>{name}</dt><dd>{', '.join(map(_phrase, phrases))}</dd>"
    yield "</dl>\n</section>"


def _row(row: Row) -> Phrase:
    return f"{row.path}=", row.tag or "", row.value


def _phrase(phrase: Phrase) -> str:
    pieces = (
        _text(each)
        if isinstance(each, str)
        else f'<span class="tag" data-tag="{each}">{each}</span>'
        for each in phrase
    )
    return f"<span>{''.join(pieces)}</span>"


def _text(text: str) -> str:
    return escape(visible(text))
