"""The command line: each command adapts its arguments to the workspace, and prints."""

import gc
import io
import os
import sys
from typing import NoReturn

import click

from parser_core.problems import TreewrightError
from treewright.cli.check import check
from treewright.cli.common import COULD_NOT_RUN, report_failure
from treewright.cli.compile import compile_metagrammar
from treewright.cli.convert import convert
from treewright.cli.format import format_files
from treewright.cli.generate import generate
from treewright.cli.init import init
from treewright.cli.legacy import lexconverter, tulipa, xmg
from treewright.cli.parse import parse
from treewright.cli.scope import scope
from treewright.cli.show import show
from treewright.cli.test import run_suites
from treewright.version import __version__

_INTERRUPTED = 130


@click.group(
    commands=[
        parse,
        check,
        convert,
        compile_metagrammar,
        show,
        run_suites,
        scope,
        generate,
        format_files,
        init,
        tulipa,
        lexconverter,
        xmg,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="treewright %(version)s")
def treewright() -> None:
    """A workbench for tree-adjoining grammars.

    Exit status: 0 success; 1 the answer is no; 2 the command could not run.
    """


def main() -> NoReturn:
    # Charts are many small objects that live to the end: collecting early only costs time.
    gc.set_threshold(200_000, 20, 100)
    sys.setrecursionlimit(10_000)  # The JSON encoder recurses, and derivations can be deep.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = COULD_NOT_RUN
    except OSError as error:
        status = report_failure(TreewrightError(str(error.strerror or error)))
    gc.freeze()  # Nothing is left that a last collection must finalise.
    sys.exit(status)


def _run() -> int:
    try:
        return treewright.main(prog_name="treewright", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return COULD_NOT_RUN
    except click.Abort:
        return _INTERRUPTED
    except TreewrightError as error:
        return report_failure(error)
    except RecursionError:
        return report_failure(TreewrightError("the input is nested too deeply"))
    except MemoryError:
        return report_failure(TreewrightError("the machine ran out of memory"))
