"""`treewright init`."""

import shlex
import sys
from pathlib import Path

import click

from treewright import starting
from treewright.cli.common import SUCCESS
from treewright.files import shown


@click.command()
@click.argument("folder", metavar="DIR")
def init(folder: str) -> int:
    """Write a small working project. No file is overwritten."""
    for path in starting.init(Path(folder)):
        print(shown(path, Path.cwd()))
    sys.stdout.flush()
    where = shlex.quote(folder or ".")
    print(f'Now try: treewright parse -p {where} "John loves Mary"', file=sys.stderr)
    return SUCCESS
