"""`treewright tulipa`, `lexconverter` and `xmg`, which read their own arguments."""

import click


class _Verbatim(click.Command):
    """Click would take `-xg` for `-x -g`, and drop a `--`."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.params["arguments"] = list(args)
        return []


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
