"""A test run as JUnit XML, which CI services show."""

import tempfile
from typing import IO

from lxml import etree

from treewright.files import Draft
from treewright.output.xml_format import safe
from treewright.testing.rows import Json
from treewright.testing.summary import Summary
from treewright.testing.text_report import place_of, sentence_of

_SPOOLED = 1 << 18


def spool() -> IO[bytes]:
    """For what must follow a heading that is known only at the end."""
    return tempfile.SpooledTemporaryFile(_SPOOLED)


def _opening(tag: str, name: str, counts: Json) -> bytes:
    failed, skipped = counts["failed"], counts["skipped"]
    numbers = {"tests": counts["passed"] + failed + skipped, "failures": failed, "errors": 0}
    numbers |= {"skipped": skipped, "time": f"{counts['seconds']:.3f}"}
    element = etree.Element(tag, {"name": safe(name)} | {k: str(v) for k, v in numbers.items()})
    return etree.tostring(element, encoding="utf-8").removesuffix(b"/>") + b">\n"


class JunitReport:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._suites, self._cases = spool(), spool()
        self._file = ""

    def add(self, event: Json) -> None:
        match event["type"]:
            case "start":
                self._file = event["file"]
            case "case":
                text = f"{place_of(event)}: {event['message']}\n{event.get('explanation', '')}"
                self._case(f"{event['line']}: {sentence_of(event)}", event, event["message"], text)
            case "families":
                said = [change["message"] for change in event["changes"]]
                self._case("sizes of families", event, said[0], "\n".join(said))
            case "note":
                suite = etree.Element("testsuite", name="notes", tests="0")
                etree.SubElement(suite, "system-err").text = safe(event["message"])
                self._suites.write(etree.tostring(suite, encoding="utf-8") + b"\n")
            case "suite":
                self._suites.write(_opening("testsuite", self._file, event))
                self._cases.seek(0)
                self._suites.writelines(self._cases)
                self._suites.write(b"</testsuite>\n")
                self._cases.seek(0)
                self._cases.truncate()

    def _case(self, name: str, event: Json, message: str, text: str) -> None:
        case = etree.Element("testcase", name=safe(name), classname=safe(self._file))
        case.set("file", safe(event["file"]))
        if "line" in event:
            case.set("line", str(event["line"]))
        case.set("time", f"{event.get('seconds', 0):.3f}")
        if event["status"] == "failed":
            etree.SubElement(case, "failure", message=safe(message)).text = safe(text)
        elif event["status"] == "skipped":
            etree.SubElement(case, "skipped", message=safe(message))
        self._cases.write(etree.tostring(case, encoding="utf-8") + b"\n")

    def finish(self, summary: Summary) -> None:
        self._draft.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        self._draft.write_bytes(_opening("testsuites", "treewright", summary.json()))
        with self._suites, self._cases:
            self._suites.seek(0)
            for line in self._suites:
                self._draft.write_bytes(line)
        self._draft.write("</testsuites>\n")
        self._draft.publish()
