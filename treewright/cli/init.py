"""`treewright init`."""

import shlex
import sys
from pathlib import Path

import click

from treewright import starting
from treewright.cli.arguments import FOLDER, examples
from treewright.cli.common import SUCCESS
from treewright.files import shown


@click.command(epilog=examples(("Start from a small grammar of English", "init my-grammar")))
@click.argument("folder", type=FOLDER, metavar="DIR")
def init(folder: str) -> int:
    """Write a small working project. No file is overwritten."""
    for path in starting.init(Path(folder)):
        print(shown(path, Path.cwd()))
    sys.stdout.flush()
    where = _quoted(folder or ".")
    print(f'Now try: treewright parse -p {where} "John loves Mary"', file=sys.stderr)
    return SUCCESS


def _quoted(name: str) -> str:
    if sys.platform == "win32":  # Its cmd knows no single quotes.
        return f'"{name}"' if " " in name else name
    return shlex.quote(name)
