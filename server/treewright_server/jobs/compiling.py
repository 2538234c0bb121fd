"""Writing files: compiled metagrammars, and new projects."""

import io
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

from parser_core.problems import Span, TreewrightError
from treewright.compiling import Outcome, require_harmless, write_compiled
from treewright.editing.metagrammars import program_around
from treewright.files import Draft
from treewright.output.json_format import problem_json
from treewright.project.metagrammars import is_metagrammar, whole_of
from treewright.project.roles import role_of, roles_of_metagrammar
from treewright.project.workspace import Workspace
from treewright.starting import init
from treewright_server.analysis import Analysis, Step
from treewright_server.bounds import require_own
from treewright_server.translation import Json

_CHUNK = 1 << 20


def compile_metagrammar(analysis: Analysis, path: Path, named: Path | None) -> Json:
    workspace, output = analysis.workspace, named
    try:
        main = _main(workspace, path)
        output = named or _default_output(workspace, main, workspace.root_of(path))
        outcome = _write(analysis, main, output)
    except TreewrightError as error:
        outcome = Outcome([error.problem])
    return {
        "output": output.as_uri() if output and outcome.summary else None,
        "summary": outcome.summary,
        "problems": list(map(problem_json, outcome.problems)),
    }


def _main(workspace: Workspace, path: Path) -> Path:
    """A fragment stands for what includes it, and any other file for its project's grammar."""
    if is_metagrammar(path):
        return Path(program_around(workspace, path).file)
    grammar = workspace.layout(path).the_grammar()
    if not is_metagrammar(grammar):
        message = f"the project's grammar, '{grammar.name}', is no metagrammar"
        raise TreewrightError(message, Span.start_of(str(grammar)), "wrong-kind")
    return grammar


def _default_output(workspace: Workspace, main: Path, root: Path) -> Path:
    """A file that the user did not name is replaced only by a newer one of its kind."""
    output, sources = main.with_suffix(".xml"), workspace.sources
    require_own(output, root)
    kinds = roles_of_metagrammar(whole_of(sources, main))
    if output.exists() and role_of(sources, output) not in kinds:
        message = f"'{output.name}' holds something else; name another output"
        raise TreewrightError(message, Span.start_of(str(output)), "output-exists")
    return output


def _write(analysis: Analysis, main: Path, output: Path) -> Outcome:
    def steps(names: Sequence[str]) -> Iterator[str]:
        for done, name in enumerate(names):
            analysis.tell(Step(name, done, len(names)))
            yield name

    compilation = analysis.workspace.compilation(main)
    require_harmless(compilation.program, output, None)
    with Draft(output):  # Better to hear now that it cannot be written.
        pass
    # This process may be killed, and a file without a name leaves nothing behind.
    with tempfile.TemporaryFile() as stream:
        outcome = write_compiled(compilation, cast(BinaryIO, stream), None, steps)
        if outcome.summary:
            analysis.tell(Step(output.name, 1, 1))
            stream.seek(0)
            text = io.TextIOWrapper(stream, "utf-8", newline="")
            with Draft(output) as draft:
                for chunk in iter(partial(text.read, _CHUNK), ""):
                    draft.write(chunk)
                draft.publish()
    return outcome


def new_project(_: Analysis, folder: Path) -> Json:
    return {"files": [path.as_uri() for path in init(folder)]}
