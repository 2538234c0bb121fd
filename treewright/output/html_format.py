"""Elementary trees or parses as one page that needs no other file, and runs no script."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from treewright.drawing.characters import visible
from treewright.drawing.derivations import illustrated
from treewright.drawing.elementary import Plate
from treewright.drawing.figures import Figure, Phrase, Row, derivation_figure, derived_figure
from treewright.drawing.frames import named_figures
from treewright.drawing.plates import NO_NODE, Sections
from treewright.drawing.svg import sheet_to_svg, to_svg
from treewright.output.text_format import (
    cover_lines,
    headed_constituents,
    readings_heading,
    verdict,
)
from treewright.parses import (
    READINGS_SHOWN,
    Parse,
    arcs_of,
    bare_tree_of,
    derivation_tree_of,
    frame_of,
)
from treewright.results import PartialParse, Result, compared

_STYLE = """
:root{color-scheme:light dark;--treewright-word:#2b79d7;--treewright-tag:#bf6516}
@media(prefers-color-scheme:dark){:root{--treewright-word:#6cb2ff;--treewright-tag:#e9a45d;
--treewright-clash:#ff7b72}}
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
.light{fill:var(--lit,none);pointer-events:all}
.trees{display:flex;flex-wrap:wrap;gap:1em 3em}
.tag rect{fill:var(--lit,none)}
span.tag{background:var(--lit,none)}
.sentence{font-size:1.15em}
.literal:is(:hover,:focus){background:#fc05}
dd ol{margin:0;padding-left:2.5em}
dd{min-width:0}
dt.guard{border-left:6px solid #2da44e66;padding-left:5px}
@media print{figure svg{max-width:100%;height:auto}}
"""
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
PAGE_END = "</body>\n</html>\n"
_SHARED = re.compile(r'<\w+ class="[\w ]+"[^<>]*? (data-(?:tag|cell)="-?\w+")')
_WORDS = re.compile(r'<span class="literal" tabindex="0" data-words="([\d ]+)"')
_LIT_WORD = "font-weight:bold;text-decoration:underline;fill:#d55e00;color:#d55e00"


def sections_to_html(title: str, sections: Sections, notes: Sequence[str] = ()) -> str:
    parts = []
    for heading, plates in sections:
        parts.append(f"<h1>{_text(heading)}</h1>")
        parts += (part for plate in plates for part in _plate(plate))
    return _page(title, [*parts, *(f"<p>{_text(note)}</p>" for note in notes)])


def results_html(
    results: Iterable[Result], most: int, offset: int, readings: int = READINGS_SHOWN
) -> str:
    parts = [part for result in results for part in _result(result, most, offset, readings)]
    return _page("Parses", parts)


def _result(result: Result, most: int, offset: int, readings: int) -> Iterator[str]:
    yield f"<h1><bdi>{_text(result.sentence)}</bdi>: {_text(verdict(result))}</h1>"
    for index, parse in enumerate(result.parses[offset : offset + most], offset):
        (*plain, differences), other = compared(result, index, features=False)
        yield f"<section>\n<h2>Parse {index + 1}</h2>"
        if differences and other is not None:
            items = "".join(f"<li>{_text(each.message)}</li>" for each in differences)
            yield f"<p>Unlike in parse {other + 1}:</p><ul>{items}</ul>"
        yield _figures(plain)
        yield from _below_trees(parse, readings)
        (*full, _), _ = compared(result, index, features=True)
        if (shown := _figures(full)) != _figures(plain):
            yield f"<details><summary>With features</summary>{shown}</details>"
        yield "</section>"
    for problem, figures in illustrated(result.problems, result.tokens):
        yield f"<section>\n<p>{_text(problem.message)}</p>"
        if figures:
            yield _figures(figures)
        yield "</section>"
    if result.partial:
        yield from _partial(result.partial, readings, trees=most > 0)


def _partial(partial: PartialParse, readings: int, *, trees: bool) -> Iterator[str]:
    heading, *cover = map(_text, cover_lines(partial))
    yield f"<section>\n<h2>{heading}</h2>"
    yield from (f'<p class="sentence">{line}</p>' for line in cover)
    yield "</section>"
    for heading, each in headed_constituents(partial) if trees else ():
        yield f"<section>\n<h2>{_text(heading)}</h2>"
        yield _figures(
            [derived_figure(bare_tree_of(each)), derivation_figure(derivation_tree_of(each))]
        )
        yield from _below_trees(each, readings)
        yield "</section>"


def _below_trees(parse: Parse, readings: int) -> Iterator[str]:
    if parse.dependencies:
        yield f"<figure>{sheet_to_svg([arcs_of(parse.tokens, parse.dependencies)])}</figure>"
    if meaning := "".join(_meaning(parse, parse.tokens, readings)):
        yield f"<dl>{meaning}</dl>"


def _meaning(parse: Parse, tokens: Sequence[str], most_readings: int) -> Iterator[str]:
    if parse.semantics:
        words = (
            f'<span data-token="{token}"><bdi class="word">{_text(word)}</bdi></span>'
            for token, word in enumerate(tokens)
        )
        yield f'<dt>sentence</dt><dd class="sentence" dir="auto">{" ".join(words)}</dd>'
        literals = (
            f'<span class="literal" tabindex="0" data-words="{" ".join(map(str, own))}">'
            f"{_text(formula)}</span>"
            for formula, own in zip(parse.semantics, parse.semantics_tokens, strict=True)
        )
        yield f"<dt>semantics</dt><dd>{', '.join(literals)}</dd>"
    if (readings := parse.readings) is not None:
        shown = readings[:most_readings]
        items = "".join(f"<li>{_text(reading)}</li>" for reading in shown)
        notes = "".join(f"<div>{_text(problem.message)}</div>" for problem in readings.problems)
        heading = readings_heading(readings, len(shown))
        yield f'<dt>scope</dt><dd class="readings">{heading}<ol>{items}</ol>{notes}</dd>'
    if figures := named_figures(frame_of(parse)):
        yield f"<dt>frame</dt><dd><figure>{sheet_to_svg(figures)}</figure></dd>"


def _figures(figures: Iterable[Figure]) -> str:
    drawn = "".join(f"<figure>{to_svg(figure)}</figure>" for figure in figures)
    return f'<div class="trees">{drawn}</div>'


class Lights:
    """The style rules that a page's content calls for."""

    def __init__(self) -> None:
        self._shared: Counter[str] = Counter()
        self._words: dict[str, None] = {}

    def add(self, shared: dict[str, int], words: list[str]) -> None:
        self._shared.update(shared)
        self._words.update(dict.fromkeys(words))

    def rules(self) -> Iterator[str]:
        # Pointing at a shared value lights it up throughout its tree.
        for shared, count in self._shared.items():
            if count > 1:
                yield f"section:has([{shared}]:hover) [{shared}]{{--lit:#fc05}}\n"
        # Pointing at a literal lights up its words.
        for token in self._words:
            yield (
                f'section:has([data-words~="{token}"]:is(:hover,:focus)) [data-token="{token}"] '
                f".word{{{_LIT_WORD}}}\n"
            )


def html_member(
    result: Result, most: int, offset: int, readings: int
) -> tuple[str, dict[str, int], list[str]]:
    """Its part of the body, and what to add to the `Lights`."""
    return _member(_result(result, most, offset, readings))


def _member(parts: Iterable[str]) -> tuple[str, dict[str, int], list[str]]:
    body = "\n".join(parts) + "\n"
    words = dict.fromkeys(" ".join(_WORDS.findall(body)).split())
    return body, Counter(_SHARED.findall(body)), list(words)


def _page(title: str, parts: Sequence[str]) -> str:
    body, shared, words = _member(parts)
    lights = Lights()
    lights.add(shared, words)
    return page_start(title, lights) + body + PAGE_END


def page_start(title: str, lights: Lights) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta http-equiv="Content-Security-Policy" '
        f'content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title>\n<style>{_STYLE}{''.join(lights.rules())}</style>\n"
        "</head>\n<body>\n"
    )


def _plate(plate: Plate) -> Iterator[str]:
    entries = f" <small>{_text(plate.entries)}</small>" if plate.entries else ""
    yield f"<section>\n<h2>{_text(plate.name)}{entries}</h2>"
    if plate.extent:
        yield f"<p>It {_text(plate.extent)}.</p>"
    yield f"<figure>{to_svg(plate.figure) if plate.figure else NO_NODE}</figure>\n<dl>"
    for guard in plate.guards:
        verdict = [(f"({guard.verdict})",)] if guard.verdict else []
        conditions = " ".join(map(_phrase, (*guard.conditions, *verdict)))
        yield f'<dt class="guard">{_text(guard.case)}</dt><dd>{conditions}</dd>'
    if plate.frames:
        yield f"<dt>frame</dt><dd><figure>{sheet_to_svg(plate.frames)}</figure></dd>"
    whole = [(plate.interface.tag,)] if plate.interface.tag else []
    details: dict[str, Sequence[Phrase]] = {
        "relations": [(each,) for each in plate.relations],
        plate.interface_name: [*whole, *map(_row, plate.interface.rows)],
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
