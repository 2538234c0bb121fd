"""`treewright format`."""

import os
import sys
from pathlib import Path

import click

from parser_core.problems import Problem, Span, TreewrightError
from parser_core.wording import counted
from treewright.cli.arguments import FILE, examples, expanded
from treewright.cli.common import (
    ANSWER_IS_NO,
    COULD_NOT_RUN,
    SUCCESS,
    Opened,
    report_failure,
    with_project,
)
from treewright.drawing.characters import visible
from treewright.files import existing, shown
from treewright.output.text_format import problem_line
from treewright.project.settings import PROJECT_FILE


@click.command(
    "format",
    epilog=examples(
        ("All source files of the project", "format"),
        ("Only say whether a file would change", "format --check english.lex"),
    ),
)
@click.argument("paths", type=FILE, callback=expanded, metavar="[PATH]...", nargs=-1)
@click.option("--check", is_flag=True, help="Write nothing; name the files that would change.")
@with_project
def format_files(opened: Opened, paths: tuple[str, ...], check: bool) -> int:
    """Lay out source files, keeping comments and meaning."""
    from treewright.formatting.files import format_file

    starts = [existing(path) for path in paths] or [opened.workspace.root_of(opened.start)]
    files: dict[str, Path] = {}
    for start in starts:
        for path in _files_of(opened, start):
            files.setdefault(os.path.realpath(path), path)
    changed = failed = 0
    for path in files.values():
        try:
            formatting = format_file(path, write=not check)
        except TreewrightError as error:
            report_failure(error)
            failed += 1
            continue
        if formatting.edits:
            changed += 1
            print(visible(shown(path, Path.cwd())), flush=True)
        if skipped := formatting.skipped:
            more = f", like {len(skipped) - 1:,} more in the file" if skipped[1:] else ""
            message = f"this item cannot be read on its own, and is left as it is{more}"
            note = Problem("not-formatted", "note", message, skipped[0])
            print(problem_line(note, Path.cwd()), file=sys.stderr)
    verb = "would change" if check else "changed"
    print(f"{changed:,} of {counted(len(files), 'file')} {verb}", file=sys.stderr)
    return COULD_NOT_RUN if failed else ANSWER_IS_NO if check and changed else SUCCESS


def _files_of(opened: Opened, path: Path) -> list[Path]:
    from treewright.formatting.files import source_files

    if not path.is_dir() and path.name != PROJECT_FILE:
        return [path]
    folder = path if path.is_dir() else path.parent
    # As in `check`: with -g, the folder's other metagrammars are no part of the project.
    unused = not click.get_current_context().params["grammar"]
    if files := source_files(opened.workspace, folder, unused=unused):
        return files
    message = "there is no metagrammar, text lexicon or suite here"
    raise TreewrightError(message, Span.start_of(str(folder)))
