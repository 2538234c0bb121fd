"""Reads a metagrammar, with all that it includes, into a `Program`."""

from collections.abc import Callable, Hashable

from lexconverter.repeats import ALSO_HERE
from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.furcation import conflicting_principles
from metagrammar.language.outline import Outline
from metagrammar.language.program import Class, Declared, Mention, Program, Scope, span_at
from metagrammar.language.reading.inclusion import Inclusion, Item
from metagrammar.language.reading.items import Reading, read_item
from metagrammar.language.reading.sniffing import refuse_other_formats
from metagrammar.language.resolving import Resolver, with_suggestions
from metagrammar.language.statements import ClassSyntax
from parser_core.problems import Problem, Related, Span, in_file_order
from parser_core.wording import counted, listing, quoted

_UNRESOLVED = Scope((), {}, (), is_partial=True)


def load_program(
    file: str,
    read: Callable[[str], str],
    *,
    fragment: bool = False,
    identity: Callable[[str], Hashable] = str,
) -> Program:
    """Raises `TreewrightError` only if the main file is unreadable, empty or something else.

    A `fragment` may use classes that it does not define, and the names that they export.
    Paths with one `identity` are one file.
    """
    text = read(file)
    refuse_other_formats(file, text)
    inclusion = Inclusion(file, read, identity)
    inclusion.follow(text)
    items = _Items()
    for item in inclusion.items:
        items.add(item, read_item(tuple(item.segments)))
    classes, declarations = items.classes, items.declarations
    resolver = Resolver(classes)
    resolver.resolve()
    problems = [*inclusion.problems, *items.problems, *resolver.problems]
    principles = signature.principles(declarations)
    problems += conflicting_principles(principles)
    values = signature.listed(declarations, "value")
    macro_classes = signature.listed(declarations, "semantics")
    missing = [*inclusion.missing, *items.lost_files]
    if not fragment:
        mentions = [*resolver.unknown, *values, *macro_classes]
        unknown = [m for m in mentions if m.name not in classes and m.name not in items.lost]
        problems += _unknown_classes(unknown, list(classes), missing)
    return Program(
        file=file,
        files=list(inclusion.texts),
        texts={file: text for file, text in inclusion.texts.items() if isinstance(text, str)},
        classes=classes,
        values=[value for value in values if value.name in classes],
        principles=principles,
        mutexes=signature.mutexes(declarations),
        abbreviations=signature.abbreviations(declarations),
        features=signature.feature_values(declarations),
        macro_classes=[mention for mention in macro_classes if mention.name in classes],
        externs=[mention.name for mention in signature.listed(declarations, "extern")],
        dimensions=frozenset(name for c in classes.values() for name in c.outline.dimensions),
        problems=in_file_order(problems),
        declarations=declarations,
        frame_types=signature.listed(declarations, "frame-types"),
        frame_constraints=[
            (constraint, item.span(constraint.place))
            for item in declarations
            if isinstance(item.syntax, d.FrameConstraints)
            for constraint in item.syntax.constraints
        ],
        unread_words=frozenset(items.unread_words),
        unread_declared=frozenset(items.unread_declared),
        is_partial=fragment or bool(missing),
    )


class _Items:
    """Sorts the items into classes and declarations, and gives them their absolute places."""

    def __init__(self) -> None:
        self.classes: dict[str, Class] = {}
        self.declarations: list[Declared] = []
        self.problems: list[Problem] = []
        self.unread_words: set[str] = set()
        self.unread_declared: set[str] = set()
        self.lost_files: list[str] = []
        self.lost: set[str] = set()
        self._broken_line = ("", 0)

    def add(self, item: Item, reading: Reading) -> None:
        syntax = reading.syntax
        if complaint := reading.complaint:
            self.unread_words |= reading.unread_words
            if reading.outline.is_whole or not isinstance(syntax, ClassSyntax):
                self.unread_declared |= reading.unread_words
            self.lost_files += reading.lost_files
            self.lost |= reading.lost_classes
        for complaint in filter(None, (reading.complaint, *reading.later_complaints)):
            span = span_at(item.file, item.line, complaint.place)
            # A sentence that lost its `%` may hold several keywords, but is one fault.
            if not item.has_gap and span[:2] != self._broken_line:
                problem = Problem(
                    complaint.code, "error", complaint.message, span, (), complaint.suggestions
                )
                self.problems.append(problem)
            self._broken_line = span[:2]
        if isinstance(syntax, ClassSyntax):
            outline = Outline(is_whole=False) if item.has_gap else reading.outline
            broken = not outline.is_whole
            self._add_class(Class(syntax, item.file, item.line, _UNRESOLVED, (), broken, outline))
        elif syntax:
            self.declarations.append(Declared(syntax, item.file, item.line))

    def _add_class(self, new: Class) -> None:
        old = self.classes.setdefault(new.name, new)
        if old is not new:
            message = f"the class '{new.name}' is already defined; this definition is ignored"
            related = (Related(old.name_span, "the definition that counts"),)
            self.problems.append(
                Problem("duplicate-class", "warning", message, new.name_span, related)
            )


def _unknown_classes(unknown: list[Mention], known: list[str], missing: list[str]) -> list[Problem]:
    places: dict[str, list[Span]] = {}
    for name, span in unknown:
        places.setdefault(name, []).append(span)
    if missing and places:
        # They are probably all in the file that is missing, which is one cause.
        names, files = listing(quoted(places), "or"), listing(quoted(dict.fromkeys(missing)), "or")
        message = f"no class is named {names}; {'they' if len(places) > 1 else 'it'} may be in "
        related = tuple(Related(span, f"'{name}' is used here") for name, span in unknown[1:21])
        return [Problem("unknown-class", "error", message + files, unknown[0].span, related)]
    problems = []
    for name, spans in places.items():
        message, related = f"no class is named '{name}'", ()
        if len(spans) > 3:
            message += f" (here and in {counted(len(spans) - 1, 'more place')})"
            spans, related = spans[:1], tuple(Related(span, ALSO_HERE) for span in spans[1:21])
        for span in spans:
            problem = Problem("unknown-class", "error", message, span, related)
            problems.append(with_suggestions(problem, name, known))
    return problems
