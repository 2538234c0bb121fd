"""`treewright tulipa`, `lexconverter` and `xmg`, which read their own arguments."""

from importlib import import_module
from typing import TYPE_CHECKING

import click

from treewright.cli.arguments import FILE

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

    from treewright.legacy.flags import CommandLine


class _Verbatim(click.Command):
    """Click would take `-xg` for `-x -g`, and drop a `--`."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.params["arguments"] = list(args)
        return []

    def shell_complete(self, ctx: click.Context, incomplete: str) -> "list[CompletionItem]":
        from click.shell_completion import CompletionItem

        if not incomplete.startswith("-"):
            return FILE.shell_complete(ctx, None, incomplete)
        module = import_module(f"treewright.legacy.{self.name}")
        table: CommandLine = getattr(module, str(self.name).upper())
        return [
            CompletionItem(name, help=flag.text)
            for flag in table.flags
            for name in flag.names
            if flag.fate == "honoured" and name.startswith(incomplete)
        ]


@click.command(cls=_Verbatim)
def tulipa(arguments: list[str]) -> int:
    """Parse, with the flags and files of TuLiPA."""
    from treewright.legacy.tulipa import run

    return run(arguments)


@click.command(cls=_Verbatim)
def lexconverter(arguments: list[str]) -> int:
    """Convert a lexicon, with the flags of lexConverter."""
    from treewright.legacy.lexconverter import run

    return run(arguments)


@click.command(cls=_Verbatim)
def xmg(arguments: list[str]) -> int:
    """Compile, with the flags and files of XMG."""
    from treewright.legacy.xmg import run

    return run(arguments)
