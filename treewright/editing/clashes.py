"""Where the clashes of a sentence are underlined."""

from collections.abc import Iterable, Sequence

from parser_core.problems import ClashValue, Problem, Related, in_file_order


def placed_clashes(problems: Iterable[Problem]) -> list[Problem]:
    """Each clash as a problem in a file, once on each of its two values."""
    placed = []
    for problem in problems:
        if clash := problem.clash:
            first, second = clash.values
            placed.append(_on_value(problem, first, second, clash.path))
            if second.shown_at != first.shown_at:
                placed.append(_on_value(problem, second, first, clash.path))
    return in_file_order(placed)


def _on_value(
    problem: Problem, value: ClashValue, other: ClashValue, way: Sequence[Related]
) -> Problem:
    """Related are the other value, and then the way between the two."""
    message = problem.message
    related = [Related(other.shown_at, other.message)]
    # A value of a compiled tree is not on the underlined line, so the message says where it is.
    elsewhere = [value, other] if other.shown_at == value.shown_at else [value]
    for each in elsewhere:
        if each.span != each.shown_at:
            message += f"\n{each.message}"
    related.extend(way)
    for each in (value, other):
        if each.span != each.shown_at and all(step.span != each.span for step in way):
            related.append(Related(each.span, each.message))
    return Problem(
        problem.code,
        problem.severity,
        message,
        value.shown_at,
        tuple(dict.fromkeys(related)),
        feature=problem.feature,
    )
