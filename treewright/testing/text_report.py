"""The events of a test run in words, for a terminal and for the other reports."""

from collections.abc import Iterator
from textwrap import indent

from parser_core.wording import counted
from treewright.testing.records import plain
from treewright.testing.rows import Json
from treewright.testing.summary import Summary

_PLURALS = {"family": "families", "lemma": "lemma entries", "form": "form entries"}


def place_of(event: Json) -> str:
    return f"{event['file']}:{event['line']}" if "line" in event else event.get("file", "")


def sentence_of(row: Json) -> str:
    if row["sentence"] is None:
        return "(a line that cannot be read)"
    return "* " * (row.get("expected") == 0) + (row["sentence"] or "(the empty sentence)")


def suite_notes(event: Json) -> Iterator[str]:
    if number := event["unrecorded"]:
        yield f"the snapshot lacks {counted(number, 'sentence')} of the suite"
    if number := event["obsolete"]:
        yield f"the suite lacks {counted(number, 'sentence')} of the snapshot"


def unused_heading(kind: str, found: Json) -> str:
    hidden = found["unused"] - len(found["parts"])
    heading = f"Unused {_PLURALS.get(kind, kind + 's')}: {found['unused']:,} of {found['total']:,}"
    return heading + f", of which {hidden:,} belong to those above" * bool(hidden)


def unused_caveat(event: Json) -> str:
    number = event["unknown"]
    return f"This ignores {counted(number, 'sentence')} that met a limit." if number else ""


def _lines(event: Json, update: bool) -> Iterator[str]:
    match event["type"]:
        case "case" if event["status"] == "failed" and event["sentence"] is None:
            column = event["problems"][0]["column"]
            yield f"{place_of(event)}:{column}: error: {event['message']} [syntax]"
        case "case" if event["status"] == "failed":
            yield f"{place_of(event)}: {sentence_of(event)}: {event['message']}"
            yield from indent(event["explanation"], "  ").splitlines()
            yield ""
        case "case" if event.get("changes"):
            yield f"{place_of(event)}: {sentence_of(event)}: {event['message']} (accepted)"
        case "case" if event.get("count"):
            yield from (f"{place_of(event)}: note: {each['message']}" for each in event["problems"])
        case "case":
            for each in event.get("problems", ()):
                yield f"{place_of(event)}: warning: it passes only as {each['message']}"
        case "warning":
            place = f"{place_of(event)}:{event['column']}"
            yield f"{place}: warning: {event['message']} [{event['code']}]"
        case "families":
            for change in event["changes"]:
                yield f"{event['file']}: {change['message']}" + " (accepted)" * update
            yield ""
        case "suite" if not update:
            for note in suite_notes(event):
                yield f"{event['snapshot']}: note: {note}; --update mends that"
        case "update" if event["written"]:
            yield f"wrote {event['file']}"
        case "update":
            yield f"{event['file']} was not written, as its suite has a broken line"
        case "unused":
            for kind, found in event["kinds"].items():
                yield unused_heading(kind, found)
                yield from (f"  {place_of(part)}: {part['name']}" for part in found["parts"])
            yield from filter(None, [unused_caveat(event)])
            yield ""


class TextReport:
    """Says nothing of a line that passes."""

    def __init__(self, *, update: bool) -> None:
        self._update = update

    def add(self, event: Json) -> None:
        if lines := list(_lines(event, self._update)):
            print("\n".join(map(plain, lines)), flush=True)

    def finish(self, summary: Summary) -> None:
        figures = list(summary.figures())
        width = max((len(value) for _, value, _ in figures), default=0)
        for name, value, said in figures:
            print(plain(f"{name:<15}{value:>{width}}  {said}"))
        print(summary.tally)
