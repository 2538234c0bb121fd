"""From an SMG metagrammar to grammar XML, with its trees factorised or unfolded."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from metagrammar import factorised_xml, xml_writer
from metagrammar.compiler.entries import Entry
from metagrammar.smg.compilation import SmgCompilation
from parser_core.grammar import TreeSchema
from parser_core.problems import Problem, TreewrightError, in_file_order
from parser_core.wording import counted
from treewright.compiling import Outcome
from treewright.files import Draft
from treewright.plain_trees import Drawable
from treewright.project.outputs import COMPILED, require_no_source

MAX_UNFOLDED = 100_000


def write_factorised(
    compilation: SmgCompilation,
    output: Path | BinaryIO,
    progress: Callable[[Sequence[str]], Iterable[str]] = iter,
    *,
    unfold: bool = False,
) -> Outcome:
    """Whole or not at all. An error may have cost a tree, so any error forbids it."""
    if isinstance(output, Path):
        require_no_source(output, but=COMPILED)
    problems = list(compilation.problems)
    families, count = compilation.grammar.families, 0
    with Draft(output) as draft:
        draft.write(xml_writer.GRAMMAR.head.replace("<grammar>", factorised_xml.ROOT_TAG))
        for name in progress(list(families)):
            for whole in families[name].trees:
                try:
                    for tree in _unfolded(whole, count, problems) if unfold else [whole]:
                        entry = Entry(tree.name, name, tree.root, tree.interface, (), tree.trace)
                        draft.write(xml_writer.entry_xml(entry))
                        count += 1
                except TreewrightError as error:
                    cause = error.problem
                    problems.append(
                        Problem(cause.code, "error", cause.message, cause.span or whole.span)
                    )
        if any(problem.severity == "error" for problem in problems):
            return Outcome(in_file_order(problems))
        draft.write(xml_writer.GRAMMAR.tail)
        draft.publish()
    summary = (
        f"{counted(count, 'entry', 'entries')} of {counted(len(families), 'class', 'classes')}"
    )
    return Outcome(in_file_order(problems), summary)


def _unfolded(tree: TreeSchema, written: int, problems: list[Problem]) -> Iterator[TreeSchema]:
    drawable = Drawable(tree, by_hypertags=True)
    if problem := drawable.problem:
        raise TreewrightError(problem.message, problem.span, problem.code)
    count, schema_at = drawable.plain_schemas()
    if written + count > MAX_UNFOLDED:
        message = (
            f"{tree.name} stands for {counted(count, 'plain tree')}, and at most "
            f"{MAX_UNFOLDED:,} are written in all; compile without --unfold"
        )
        raise TreewrightError(message, tree.span, "limit")
    if drawable.plain_count == math.inf:
        message = f"{tree.name} has a star; only its trees with at most one round are written"
        problems.append(Problem("star-cut", "warning", message, tree.span))
    return map(schema_at, range(count))
