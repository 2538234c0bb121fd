"""What to show of frames: nested matrices with their types, and the relations between them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from parser_core.features.values import FRAME_TYPE, Atoms, Structure, Value
from parser_core.grammar import FrameSemantics
from parser_core.problems import Span
from parser_core.walks import Descent, descend
from treewright.drawing.figures import Figure, Matrix, Row, Tag, label_of, shown_types


def frame_figures(frame: FrameSemantics, tags: Mapping[str, Tag] | None = None) -> list[Figure]:
    """One for each frame, then one of all the relations. Tags hold across them.

    `tags` has those of the labels and variables that something else shows too.
    """
    known = dict(tags or {})
    mentions = Counter(labels(frame))
    number = max((tag for tag in known.values() if isinstance(tag, int)), default=0)
    related = {label_of(each) for relation in frame.relations for each in relation.arguments}
    for label, count in mentions.items():
        if label not in known and (count > 1 or label in related):
            known[label] = number = number + 1
    # Negative, or they would be taken for the cells of a tree in the same drawing.
    cells = {label: -number for number, label in enumerate(mentions, 1)}

    def row(name: str, value: Value, span: Span | None = None) -> Descent[Row]:
        label = label_of(value) or ""
        tag, cell = known.get(label), cells.get(label)
        if not isinstance(value, Structure) or (tag and not value.features):
            text = str(value) if isinstance(value, Atoms) else "" if tag else "_"
            return Row(name, text, tag, cell=cell, span=span)
        rows = []
        for each in value.features:
            if each.name != FRAME_TYPE:
                rows.append((yield row(each.name, each.value, each.span)))
            elif isinstance(each.value, Atoms) and each.value.members:
                rows.append(Row("", shown_types(each.value.members), span=each.span, is_type=True))
        return Row(name, "", tag, cell=cell, span=span, inner=Matrix(tuple(rows)))

    def unnamed(values: Iterable[Value]) -> tuple[Row, ...]:
        return tuple(descend(row("", each)) for each in values)

    tops = unnamed(frame.frames)
    groups = [(Matrix(top.inner.rows if top.inner else (), tag=top.tag),) for top in tops]
    relations = tuple(
        Matrix(unnamed(relation.arguments), relation.name, is_relation=True)
        for relation in frame.relations
    )
    return [Figure("", matrices=each, is_bare=True) for each in (*groups, relations) if each]


def named_figures(frame: FrameSemantics) -> list[Figure]:
    """For a parse: the tags are the names that its semantics, its JSON and its XML use."""
    return frame_figures(frame, {label: label for label in labels(frame)})


def labels(frame: FrameSemantics) -> Iterator[str]:
    """Each mention of a label or variable, in the order of reading."""
    arguments = (each for relation in frame.relations for each in relation.arguments)
    for top in (*frame.frames, *arguments):
        inside = (each.value for each in top.walk()) if isinstance(top, Structure) else ()
        yield from filter(None, map(label_of, (top, *inside)))
