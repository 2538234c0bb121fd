"""Hovers on the hypertag of a lemma entry."""

from collections.abc import Iterator

from parser_core.features.values import Structure, paths_of
from parser_core.hypertags import trees_name
from parser_core.lexicon import LemmaEntry
from parser_core.problems import Span, TreewrightError
from parser_core.wording import listing
from treewright.editing.hover.markup import Part, code
from treewright.editing.knowledge.project import Knowledge


def at(knowledge: Knowledge, span: Span) -> list[Part]:
    """On a feature or one of its values: what the trees have at that path."""
    file = knowledge.workspace.lexicon_file(knowledge.path)
    for lemma in file.lemmas.on_lines(span) if file and not file.is_xml else ():
        if lemma.span.overlaps(span) and lemma.has_hypertag:
            for above, feature in paths_of(lemma.filters):
                own = feature.name_span if isinstance(feature.value, Structure) else feature.span
                if own and own.overlaps(span):
                    return list(_path(knowledge, lemma, (*above, feature.name)))
    return []


def _path(knowledge: Knowledge, lemma: LemmaEntry, path: tuple[str, ...]) -> Iterator[Part]:
    if not (summary := knowledge.summary(lemma.family, lemma.cat)):
        return
    trees = summary.hypertags
    yield code(".".join(path))
    if path not in trees.features:
        yield Part(f"No tree {trees_name(lemma)} has this in its hypertag.")
        return
    yield Part(f"In the hypertags of the trees {trees_name(lemma)}.")
    for what, names in (("Features", trees.features[path]), ("Values", trees.values[path])):
        if names:
            yield Part(f"{what}: {listing(sorted(names), most=30)}.")


def anchored(knowledge: Knowledge, lemma: LemmaEntry) -> str:
    """For an entry without a family, the trees that it chooses."""
    snapshot = knowledge.snapshot
    if lemma.family or not (snapshot and knowledge.summary(lemma.family, lemma.cat)):
        return lemma.choice
    try:
        templates = snapshot.parser.selector.templates
    except TreewrightError:  # The project has no forms yet.
        return lemma.choice
    return listing([each.schema.name for each in templates.fitting(lemma)], most=3) or "no tree"
