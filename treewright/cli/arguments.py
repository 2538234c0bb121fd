"""The kinds of values on a command line, and the examples in a command's help."""

import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from lexconverter.decoding import decode_unmarked

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

NATURAL = click.IntRange(min=0)
POSITIVE = click.IntRange(min=1)


def as_text(argument: str) -> str:
    """Bytes that the locale's encoding could not read are read as those of a file are."""
    has_bytes = any("\udc80" <= character <= "\udcff" for character in argument)
    return decode_unmarked(os.fsencode(argument)) if has_bytes else argument


class _Text(click.types.StringParamType):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return as_text(value)


class _Name(click.types.StringParamType):
    """Unlike `click.Path`, it only completes: the commands say what is wrong with a file."""

    def __init__(self, kind: str) -> None:
        self.name = kind

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter | None, incomplete: str
    ) -> "list[CompletionItem]":
        from click.shell_completion import CompletionItem

        return [CompletionItem(incomplete, type=self.name)]


TEXT, FILE, FOLDER = _Text(), _Name("file"), _Name("dir")


def expanded(_: click.Context, __: click.Parameter, names: tuple[str, ...]) -> tuple[str, ...]:
    """The shells of Windows leave wildcards to the program."""
    if sys.platform == "win32":
        from glob import glob

        names = tuple(file for name in names for file in sorted(glob(name)) or [name])  # noqa: PTH207
    return names


def format_option(*kinds: str) -> Callable[[Callable[..., int]], Callable[..., int]]:
    """It passes `kind`."""
    said = "The form of the output [default: text]."
    return click.option("--format", "kind", type=click.Choice(kinds), default="text", help=said)


def example_lines(*pairs: tuple[str, str]) -> list[str]:
    """Each pair is what an example does, and its arguments."""
    lines = (line for what, how in pairs for line in (f"  # {what}", f"  treewright {how}"))
    return ["Examples:", *lines]


def examples(*pairs: tuple[str, str]) -> str:
    """An epilog that click does not wrap."""
    return "\n".join(["\b", *example_lines(*pairs)])
