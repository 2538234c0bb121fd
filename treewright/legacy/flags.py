"""Reads a command line by a table, in which each flag is honoured, idle or refused."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from parser_core.problems import TreewrightError
from parser_core.wording import did_you_mean, nearest
from treewright.cli.arguments import as_text, example_lines

_NUMBER = re.compile("[0-9]{1,1000}")
_HEADINGS = {"honoured": "Flags", "idle": "Accepted, with no effect", "refused": "Refused"}


@dataclass(frozen=True, slots=True)
class Flag:
    spelling: str
    """Its names, then in capitals its value if it takes one: `-L --lemmas`, `-o FILE`."""
    text: str
    """What it does, or why it does nothing, or why it is refused."""
    fate: Literal["honoured", "idle", "refused"] = "honoured"

    @property
    def names(self) -> list[str]:
        return [word for word in self.spelling.split() if word.startswith("-")]

    @property
    def value(self) -> str | None:
        last = self.spelling.split()[-1]
        return None if last.startswith("-") else last


HELP = Flag("-h --help", "Show this help.")


def misuse(message: str) -> TreewrightError:
    return TreewrightError(message, code="usage")


@dataclass(frozen=True, slots=True)
class CommandLine:
    usage: str
    flags: Sequence[Flag]
    examples: Sequence[tuple[str, str]]
    """What each does, and its arguments."""
    clusters: bool = False
    """Whether `-Lt` is `-L -t`, and `-oFILE` is `-o FILE`."""
    takes_words: bool = False

    def read(self, arguments: Sequence[str]) -> tuple[dict[str, str], list[str]]:
        """The values by each flag's first name (empty for a switch), and the other words."""
        known = {name: flag for flag in self.flags for name in flag.names}
        given: dict[str, str] = {}
        words = []
        pending = iter(arguments)
        for argument in pending:
            if not argument.startswith("-") or argument == "-":
                if not self.takes_words:
                    raise misuse(f"'{argument}' belongs to no flag; quote a value that has blanks")
                words.append(argument)
                continue
            for name, attached in self._names(argument, known):
                flag = known[name]
                if flag.fate == "refused":
                    raise misuse(f"{name} is not supported: {flag.text}")
                value = (attached or next(pending, None)) if flag.value else ""
                if value is None or (flag.value not in (None, "TEXT") and value in ("", *known)):
                    raise misuse(f"{name} needs a value: {name} {flag.value}")
                if flag.value == "N" and not _NUMBER.fullmatch(value):
                    raise misuse(f"{name} needs a whole number from 0 up, not '{value}'")
                if flag.value in ("TEXT", "CAT"):
                    value = as_text(value)
                if given.setdefault(flag.names[0], value) != value:
                    raise misuse(f"{name} is given twice, with different values")
        return given, words

    def _names(self, argument: str, known: dict[str, Flag]) -> Iterator[tuple[str, str]]:
        if argument in known:
            yield argument, ""
            return
        if not self.clusters or argument.startswith("--"):
            near = did_you_mean(nearest(argument, known) if len(argument) > 2 else ())
            raise misuse(f"there is no flag {argument}{near or '; -h lists the flags'}")
        for end, letter in enumerate(argument[1:], 2):
            if (flag := known.get(f"-{letter}")) is None:
                raise misuse(f"there is no flag -{letter} (in {argument}); -h lists the flags")
            yield f"-{letter}", argument[end:]
            if flag.value:
                return

    def help(self) -> str:
        lines = [f"Usage: {self.usage}"]
        width = max(len(flag.spelling) for flag in self.flags) + 4
        for fate, heading in _HEADINGS.items():
            rows = [
                textwrap.fill(
                    flag.text,
                    80,
                    initial_indent=f"  {flag.spelling}".ljust(width),
                    subsequent_indent=" " * width,
                )
                for flag in self.flags
                if flag.fate == fate
            ]
            lines += ["", f"{heading}:", *rows] if rows else []
        return "\n".join([*lines, "", *example_lines(*self.examples)])
