"""Projects with each kind of XML, and all that a user can do with a project's grammar."""

import io
import shutil
from contextlib import suppress

import treewright
from metagrammar.rcg_xml import write_rcg_xml
from parser_core.rcg.reading import read_rcg
from support.savings import EXAMPLES
from treewright.compiling import write_compiled
from treewright.compiling_smg import write_factorised
from treewright.project.workspace import Workspace

RCG = "S(X Y) --> A(X, Y)\nA(a X, a Y) --> A(X, Y)\nA(a, a) --> eps\n"


def compiled_xml(path, types=None):
    """The text, or None if the problems forbid it; and those."""
    workspace, out = Workspace(), io.BytesIO()
    if path.suffix == ".smg":
        outcome = write_factorised(workspace.smg(path), out)
    else:
        outcome = write_compiled(workspace.compilation(path), out, types=types)
    return out.getvalue().decode() if outcome.summary else None, outcome.problems


def example(name, folder):
    """Without its suite, whose sentences are returned."""
    shutil.copytree(EXAMPLES / name, folder, ignore=shutil.ignore_patterns("*.suite*", "*.md"))
    settings = folder / "treewright.toml"
    lines = settings.read_text().splitlines(keepends=True)
    settings.write_text("".join(line for line in lines if not line.startswith("suites")))
    lines = (EXAMPLES / name / f"{name}.suite").read_text("utf-8").splitlines()
    return [line.partition("=>")[0].strip("* ") for line in lines if line and line[0] not in "%@"]


def example_in_xml(name, folder):
    """The same, compiled and converted."""
    if name == "rcg":
        folder.mkdir()
        (folder / "g.xml").write_text(write_rcg_xml(read_rcg(RCG, "g.rcg")))
        return ["a a a a", "a"]
    sentences = example(name, folder)
    layout = Workspace().layout(folder)
    texts = {"grammar": compiled_xml(layout.the_grammar())[0]}
    texts["lemmas"] = treewright.convert(layout.lemmas[0])
    texts["morphs"] = treewright.convert(layout.morphs[0])
    if layout.frames:
        texts["frames"] = compiled_xml(layout.frames[0], folder / "types.xml")[0]
        texts["types"] = (folder / "types.xml").read_text()
    for path in [*folder.iterdir()]:
        path.unlink()
    for key, text in texts.items():
        (folder / f"{key}.xml").write_text(text, encoding="utf-8")
    settings = [f'axiom = "{layout.axiom or "s"}"', *(f'{key} = "{key}.xml"' for key in texts)]
    (folder / "treewright.toml").write_text("\n".join(settings))
    return sentences


def use_fully(folder, sentences, names=()):
    """The problems of checking, showing and parsing, and the counts. Refusals are problems too."""
    problems, counts = [], []

    def show(name):
        trees = project.show(name)
        assert str(trees) is not None
        assert trees._repr_svg_()
        problems.extend(trees.problems)

    def parse(sentence):
        result = project.parse(sentence)
        for each in result.parses[:1]:
            assert each.derived
            assert each._repr_svg_()
            assert (each.semantics, each.frame, each.dependencies) is not None
        counts.append(result.count)
        problems.extend(result.problems)

    project = treewright.load(folder)
    problems += project.check()
    for action, arguments in ((show, names), (parse, sentences)):
        for argument in arguments:
            try:
                action(argument)
            except treewright.TreewrightError as error:
                problems.append(error.problem)
    return problems, counts


def misplaced(problems):
    """Those with a place that is not in its file."""
    found = []
    for problem in problems:
        for span in filter(None, (problem.span, *(each.span for each in problem.related))):
            lines = [""]
            with suppress(OSError), open(span.file, encoding="utf-8", newline="\n") as file:  # noqa: PTH123
                lines = file.read().split("\n")
            ends = (span.line, span.column), (span.end_line, span.end_column)
            if ends[0] > ends[1] or not all(
                1 <= line <= len(lines) and 1 <= column <= len(lines[line - 1]) + 2
                for line, column in ends
            ):
                found.append((problem.message, span))
    return found
