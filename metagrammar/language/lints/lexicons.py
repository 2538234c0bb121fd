"""Lints for the fields of `<lemma>` and `<morpho>`."""

from collections.abc import Iterator
from functools import lru_cache

from metagrammar.language import statements as s
from metagrammar.language.graphs import reached
from metagrammar.language.lints.folding import at_each, grouped
from metagrammar.language.outline import walk
from metagrammar.language.program import Program
from metagrammar.language.resolving import calls_of, with_suggestions
from parser_core.problems import Problem
from parser_core.wording import listing, nearest, quoted

_REQUIRED = {"lemma": ("entry", "cat", "fam"), "morpho": ("morph", "lemma", "cat")}
_LEMMA_FIELDS = (*_REQUIRED["lemma"], "sem")


def check_field_names(program: Program) -> Iterator[Problem]:
    unknown = [
        (field.name.text, owner.span(field.name.place))
        for owner in program.classes.values()
        if "lemma" in owner.outline.dimensions
        for dimension, field in _fields(owner.syntax)
        if dimension == "lemma" and field.name.text not in _LEMMA_FIELDS
    ]
    for name, group in grouped(unknown, lambda pair: pair[0]).items():
        message = f"<lemma> has no field '{name}', only {listing(quoted(_LEMMA_FIELDS))}"
        problem = Problem("unknown-field", "warning", message)
        problem = with_suggestions(problem, name, list(_LEMMA_FIELDS))
        yield from at_each(problem, [span for _, span in group])


def check_missing_fields(program: Program) -> Iterator[Problem]:
    """A field that only some alternatives lack shows when the class is compiled."""
    classes = program.classes
    if not program.dimensions & _REQUIRED.keys():
        return
    for name in dict.fromkeys(value.name for value in program.values):
        used = [classes[key] for key in reached(lambda key: classes[key].uses, [name])]
        called = (call.name.text for other in used for call in calls_of(other))
        if any(other.broken for other in used) or any(key not in classes for key in called):
            continue
        fields = [pair for other in used for pair in _fields(other.syntax)]
        for dimension, required in _REQUIRED.items():
            if not any(dimension in other.outline.dimensions for other in used):
                continue
            given = {field.name.text for home, field in fields if home == dimension}
            missing = [key for key in required if key not in given]
            if dimension == "lemma":  # A misspelt field has its own warning.
                missing = [k for k in missing if not nearest(k, given.difference(_LEMMA_FIELDS))]
            if missing:
                message = f"the <{dimension}> of '{name}' has no {listing(quoted(missing), 'or')}"
                yield Problem("missing-field", "warning", message, classes[name].name_span)


@lru_cache(maxsize=1 << 16)
def _fields(syntax: s.ClassSyntax) -> list[tuple[str, s.Field]]:
    """Each with its dimension."""
    dimensions = (part for part in walk(syntax.body) if isinstance(part, s.Dimension))
    return [(d.name, part) for d in dimensions for part in walk(d) if isinstance(part, s.Field)]
