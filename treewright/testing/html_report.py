"""A test run as one page that needs no other file, and runs no script."""

from collections.abc import Iterator
from html import escape

from treewright.files import Draft
from treewright.testing.junit_report import spool
from treewright.testing.records import plain
from treewright.testing.rows import Json
from treewright.testing.summary import Summary
from treewright.testing.text_report import (
    place_of,
    sentence_of,
    suite_notes,
    unused_caveat,
    unused_heading,
)

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root{color-scheme:light dark;--good:#1a7f37;--bad:#c62828}
@media(prefers-color-scheme:dark){:root{--good:#56d364;--bad:#ff7b72}}
body{font:15px/1.5 sans-serif;margin:1.5em auto;padding:0 1.5em;max-width:75em}
h1{font-size:1.4em}
h2{font-size:1.1em;margin-top:1.8em}
dl{display:flex;flex-wrap:wrap;gap:1em}
dl>div{flex:1 1 12em;border:1px solid #8886;border-radius:6px;padding:.6em 1em}
dd{margin:0}
dd b{display:block;font-size:1.6em}
dt,small,.skipped,th{opacity:.75}
table{border-collapse:collapse;width:100%;table-layout:fixed}
th,td{text-align:left;vertical-align:top;padding:.2em .6em;border-top:1px solid #8884;
overflow-wrap:anywhere}
:is(th,td):not(:nth-child(3)){width:4.5em}
:is(th,td):is(:first-child,:nth-child(n+4)){text-align:right}
pre{font:13px/1.45 monospace;white-space:pre-wrap;background:#8881;padding:.6em;margin:.4em 0}
summary{cursor:pointer}
ins,del{text-decoration:none}
ins,.passed td:nth-child(2){color:var(--good)}
del,.failed td:nth-child(2),.why{color:var(--bad)}
body:has(#failures:checked) :is(.passed,.skipped){display:none}
</style>
"""
_COLUMNS = "".join(f"<th>{name}</th>" for name in ("Line", "Result", "Sentence", "Parses", "ms"))
_MOST_OPEN = 20
_LONGEST_COUNT = 12


def _text(text: object) -> str:
    return escape(plain(str(text)))


def _marked(explanation: str) -> Iterator[str]:
    for line in explanation.split("\n"):
        tag = {"  - ": "del", "  + ": "ins"}.get(line[:4])
        yield f"<{tag}>{_text(line)}</{tag}>" if tag else _text(line)


def _count(row: Json) -> str:
    text = row.get("count_text") or ""
    if len(text) > _LONGEST_COUNT:
        return f'<span title="{text}">{text[0]}.{text[1:3]}e{len(text) - 1}</span>'
    return "∞" if text == "infinite" else text


class HtmlReport:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._body = spool()
        self._explained = 0

    def add(self, event: Json) -> None:
        self._body.writelines(f"{part}\n".encode() for part in self._parts(event))

    def _parts(self, event: Json) -> Iterator[str]:
        match event["type"]:
            case "start":
                yield f"<h2>{_text(event['file'])}</h2>\n<table>\n<tr>{_COLUMNS}</tr>"
            case "case":
                time = f"{1000 * event['seconds']:,.0f}" if "seconds" in event else ""
                cells = event["line"], event["status"], self._case(event), _count(event), time
                yield _row(event["status"], *cells)
            case "families":
                said = "<br>".join(_text(change["message"]) for change in event["changes"])
                yield _row(event["status"], "", event["status"], said, "", "")
            case "warning":
                yield _row("warning", event["line"], "warning", _text(event["message"]), "", "")
            case "suite":
                yield "</table>"
                yield from (f"<p><small>Note: {note}.</small></p>" for note in suite_notes(event))
            case "unused":
                yield "<h2>What no sentence uses</h2>"
                for kind, found in event["kinds"].items():
                    yield f"<details><summary>{unused_heading(kind, found)}</summary><ul>"
                    for part in found["parts"]:
                        name, place = _text(part["name"]), _text(place_of(part))
                        yield f"<li>{name} <small>{place}</small></li>"
                    yield "</ul></details>"
                yield from (f"<p>{said}</p>" for said in [unused_caveat(event)] if said)
            case "note":
                yield f"<p>Note: {_text(event['message'])}.</p>"

    def _case(self, row: Json) -> str:
        said = f"<bdi>{_text(sentence_of(row))}</bdi>"
        if row["status"] == "failed":
            said += f' <span class="why">{_text(row["message"])}</span>'
        if not row.get("explanation"):
            return said
        self._explained += 1
        state = " open" * (self._explained <= _MOST_OPEN)
        lines = "\n".join(_marked(row["explanation"]))
        return f"<details{state}><summary>{said}</summary><pre>{lines}</pre></details>"

    def finish(self, summary: Summary) -> None:
        figures = "".join(
            f"<div><dt>{name}</dt><dd><b>{value}</b><small>{_text(said)}</small></dd></div>"
            for name, value, said in summary.figures()
        )
        self._draft.write(
            f"{_HEAD}<title>Tests: {summary.tally}</title>\n</head>\n<body>\n"
            f"<h1>{summary.tally}</h1>\n<dl>{figures}</dl>\n"
        )
        if summary.statuses["failed"]:
            box = '<input type="checkbox" id="failures" checked>'
            self._draft.write(f"<label>{box} Show only failures</label>\n")
        with self._body:
            self._body.seek(0)
            for line in self._body:
                self._draft.write_bytes(line)
        self._draft.write("</body>\n</html>\n")
        self._draft.publish()


def _row(status: str, *cells: object) -> str:
    return f'<tr class="{status}">{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
