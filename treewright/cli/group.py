"""The commands under one name, and the exit status of whatever ends one."""

import os
import sys
from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import cast

import click

from parser_core.problems import TreewrightError
from treewright.cli.common import COULD_NOT_RUN, report_failure
from treewright.version import version_and_form

_INTERRUPTED = 130

_COMMANDS = {
    "check": "check.check",
    "compile": "compile.compile_metagrammar",
    "convert": "convert.convert",
    "format": "format.format_files",
    "generate": "generate.generate",
    "init": "init.init",
    "lexconverter": "legacy.lexconverter",
    "parse": "parse.parse",
    "scope": "scope.scope",
    "show": "show.show",
    "test": "test.run_suites",
    "tulipa": "legacy.tulipa",
    "xmg": "legacy.xmg",
}


class _Commands(Mapping[str, click.Command]):
    """Only the one that runs is imported."""

    def __getitem__(self, name: str) -> click.Command:
        module, function = _COMMANDS[name].split(".")
        return cast(click.Command, getattr(import_module(f"{__package__}.{module}"), function))

    def __iter__(self) -> Iterator[str]:
        return iter(_COMMANDS)

    def __len__(self) -> int:
        return len(_COMMANDS)


def _show_version(context: click.Context, _: click.Parameter, is_asked: bool) -> None:
    if is_asked and not context.resilient_parsing:
        click.echo(f"treewright {version_and_form()}")
        context.exit()


@click.group(commands=_Commands(), context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and exit.",
)
def treewright() -> None:
    """A workbench for tree-adjoining grammars.

    Exit status: 0 success; 1 the answer is no; 2 the command could not run.
    """


def run() -> int:
    try:
        status = _run()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return COULD_NOT_RUN
    except OSError as error:
        return report_failure(TreewrightError(str(error.strerror or error)))
    return status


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
