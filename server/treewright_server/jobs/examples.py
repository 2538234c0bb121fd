"""Example sentences of a family or a lemma."""

from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from parser_core.problems import TreewrightError
from treewright.editing.examples import Topic, free_suite_path, topic_at
from treewright.project.snapshot import Snapshot
from treewright_server.analysis import Analysis, Step
from treewright_server.translation import Json

if TYPE_CHECKING:
    from treewright.generating import Generation


def topic(analysis: Analysis, path: Path, position: tuple[int, int]) -> Topic | None:
    try:
        return topic_at(analysis.workspace, path, *analysis.translator.cursor(path, *position))
    except TreewrightError:
        return None


@lru_cache(maxsize=1)
def _generation(snapshot: Snapshot, axiom: str | None) -> "Generation":
    """It is kept, since it anchors the whole lexicon."""
    from treewright.generating import Generation

    return Generation(snapshot, axiom)


def examples(
    analysis: Analysis, path: Path, about: Topic, axiom: str | None, length: int | None
) -> Json:
    snapshot = analysis.workspace.snapshot(path)
    generation = _generation(snapshot, axiom)
    if snapshot.grammar:  # Any family of the lexicon may have a part in a sentence.
        used = dict.fromkeys(lemma.family for lemma in snapshot.lexicon.lemmas.models)
        for family in used:
            analysis.tell(Step(f"loading {family}", 0, 1))
            snapshot.parser.selector.templates.of_family(family)
    analysis.tell(Step("anchoring the lexicon", 0, 1))
    total, found = generation.count_trees(*about), []
    for example in generation.examples(about.name, length, about.kind):
        found.append(example)
        analysis.tell(Step(f"{len(found)} of {total} trees", len(found), total))
    return {
        "name": about.name,
        "examples": [
            {"tree": tree.name, "sentence": sentence, "reason": lack or None}
            for tree, sentence, lack in found
        ],
        "notes": snapshot.caveats(),
        "suite": "".join(f"{line}\n" for line in generation.suite(found)),
        "suite_uri": free_suite_path(analysis.workspace, snapshot.root, about.name).as_uri(),
    }
