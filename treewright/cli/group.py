"""The commands under one name, and the exit status of whatever ends one."""

import errno
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from typing import cast

import click

from treewright.cli.arguments import examples
from treewright.cli.common import COULD_NOT_RUN, report_failure
from treewright.cli.process import was_interrupted
from treewright.faults import as_failure
from treewright.version import version_and_form

_COMMANDS = {
    "check": "check.check",
    "compile": "compile.compile_metagrammar",
    "completion": "completion.completion",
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


@click.group(
    commands=_Commands(),
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=examples(
        ("Start a project", "init my-grammar"),
        ("Parse with it", 'parse -p my-grammar "John loves Mary"'),
        ("See the options and examples of a command", "parse --help"),
    ),
)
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
        return status
    except Exception as error:
        if was_interrupted():
            raise KeyboardInterrupt from None
        if _is_closed_pipe(error):
            return COULD_NOT_RUN
        failure = as_failure(error)
    # Only now, when the exception has let go of its memory.
    with suppress(OSError):
        report_failure(failure)
    return COULD_NOT_RUN


def _run() -> int:
    if os.environ.get("_TREEWRIGHT_COMPLETE"):
        treewright.main(prog_name="treewright")
    # Not `main`, which has statuses of its own, and on Windows takes sentences for wildcards.
    try:
        with treewright.make_context("treewright", sys.argv[1:]) as context:
            return treewright.invoke(context) or 0
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.ClickException as error:
        error.show()
        return COULD_NOT_RUN


def _is_closed_pipe(error: Exception) -> bool:
    on_windows = os.name == "nt" and isinstance(error, OSError) and not error.filename
    return isinstance(error, BrokenPipeError) or (on_windows and error.args[:1] == (errno.EINVAL,))
