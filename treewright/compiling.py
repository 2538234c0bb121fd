"""From a metagrammar to the files that XMG would write for it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import BinaryIO

from metagrammar import xml_writer
from metagrammar.compiler.compilation import Compilation
from metagrammar.compiler.reach import reached
from metagrammar.furcation_xml import root_tag
from metagrammar.language.outline import walk
from metagrammar.language.program import Program
from metagrammar.language.statements import Dimension
from metagrammar.macro_writer import macro_text
from metagrammar.type_writer import TypeWriter
from parser_core.problems import Problem, Span, TreewrightError, in_file_order
from parser_core.wording import counted, listing
from treewright.files import Draft, is_same_file
from treewright.project.outputs import COMPILED, Source, require_no_source
from treewright.project.parallel import in_turn

_DOCUMENTS = {
    "syn": xml_writer.GRAMMAR,
    "sem": xml_writer.GRAMMAR,
    "frame": xml_writer.GRAMMAR,
    "lemma": xml_writer.LEMMAS,
    "morpho": xml_writer.FORMS,
}
_NOUNS = {
    xml_writer.GRAMMAR: ("entry", "entries"),
    xml_writer.TUPLES: ("tuple", "tuples"),
    xml_writer.LEMMAS: ("lemma entry", "lemma entries"),
    xml_writer.FORMS: ("form entry", "form entries"),
}


@dataclass(slots=True)
class Outcome:
    problems: list[Problem] = field(default_factory=list)
    summary: str | None = None
    """What was written; None if the problems forbade it."""


def write_compiled(
    compilation: Compilation,
    output: Path | BinaryIO,
    macros: Path | None = None,
    progress: Callable[[Sequence[str]], Iterable[str]] = iter,
    types: Path | None = None,
) -> Outcome:
    """Write the XML, and the macros and the type file if they are asked for, whole or not at all.

    Only one family is in memory at a time. `progress` is given their names, and passes them on.
    """
    program = compilation.program
    require_harmless(program, output, macros, types)
    problems = [problem for problem in program.problems if problem.severity == "error"]
    dimensions = valued_dimensions(program)
    refusals = [*compilation.blocking_errors(), *_mixture(dimensions)]
    if refusals:
        return Outcome(in_file_order([*problems, *refusals]))
    names = compilation.family_names[::-1]  # As XMG-2 has them.
    if not names and not (types and program.frame_types):
        message = "there is nothing to compile, as no line 'value NAME' asks for a class"
        raise TreewrightError(message, Span.start_of(program.file), "no-value")
    document = next((_DOCUMENTS[name] for name in dimensions), xml_writer.GRAMMAR)
    if document == xml_writer.GRAMMAR and any(each.name == "tuples" for each in program.principles):
        document = xml_writer.TUPLES

    with ExitStack() as stack:
        drafts = [stack.enter_context(Draft(target)) for target in (output, macros) if target]
        defined = _macros(compilation, problems, refusals) if macros else []
        listed = _type_writer(compilation, refusals) if types else None
        count = 0
        head, preference = document.head, compilation.preference
        drafts[0].write(
            head if preference is None else head.replace("<grammar>", root_tag(preference))
        )
        ready = stack.enter_context(closing(in_turn(compilation, names)))
        for name, _ in zip(progress(names), ready, strict=True):
            elements = _elements(compilation, name, document, problems, refusals)
            count += len(elements)
            drafts[0].write("".join(elements))
        drafts[0].write(document.tail)
        if refusals:
            return Outcome(in_file_order([*problems, *refusals]))
        summary = counted(count, *_NOUNS[document])
        summary += f" of {counted(len(names), 'class', 'classes')}"
        if macros:
            drafts[1].write("\n".join(["% Written by `treewright compile`.\n", *defined]))
            summary += f" and {counted(len(defined), 'macro')}"
        if types and listed:
            drafts.append(stack.enter_context(Draft(types)))
            for part in listed.parts():
                drafts[-1].write(part)
            summary += f" and {counted(len(listed.combinations), 'set')} of types"
        for draft in drafts:
            draft.publish()
    return Outcome(in_file_order(problems), summary)


def require_harmless(program: Program, output: Path | BinaryIO, *extras: Path | None) -> None:
    targets = [target for target in (output, *extras) if isinstance(target, Path)]
    for target in targets:
        if any(is_same_file(target, Path(source)) for source in (program.file, *program.files)):
            message = "the output would overwrite a source of the metagrammar"
            raise TreewrightError(message, Span.start_of(str(target)))
        if target.suffix.lower() in (".mg", ".xmg", ".lex", ".mph", ".suite", ".toml"):
            message = f"a {target.suffix} file is written by hand; name another output"
            raise TreewrightError(message, Span.start_of(str(target)))
        require_no_source(
            target, but=[*COMPILED] if target is output else [Source.MACROS, Source.TYPES]
        )
    for first, second in combinations(targets, 2):
        if is_same_file(first, second):
            message = "two of the outputs cannot go to the same file"
            raise TreewrightError(message, Span.start_of(str(second)))


def valued_dimensions(program: Program) -> dict[str, Span]:
    """The dimensions that the valued classes reach, each with one place that writes it."""
    found: dict[str, Span] = {}
    for owner in reached(program.classes, (value.name for value in program.values)):
        for part in walk(owner.syntax.body):
            if isinstance(part, Dimension) and part.name in _DOCUMENTS:
                found.setdefault(part.name, owner.span(part.place))
    return found


def _mixture(dimensions: dict[str, Span]) -> Iterator[Problem]:
    first_of_each = {_DOCUMENTS[name]: name for name in reversed(dimensions)}
    names = [name for name in dimensions if name in first_of_each.values()]
    if len(names) > 1:
        message = (
            f"the valued classes write {listing([f'<{name}>' for name in names])}, which need "
            "different XML files; give each its own metagrammar, with its own 'value' lines"
        )
        yield Problem("mixed-dimensions", "error", message, dimensions[names[1]])


def _elements(
    compilation: Compilation,
    name: str,
    document: xml_writer.Document,
    problems: list[Problem],
    refusals: list[Problem],
) -> list[str]:
    family = compilation.compile(name, keep=False)
    for problem in family.problems:
        (refusals if problem.severity == "error" else problems).append(problem)
    if not (family.entries or family.lemmas or family.forms):
        problems += compilation.diagnose(name)
    if refusals:  # The other families are still compiled, for their own problems.
        return []
    try:
        if document == xml_writer.LEMMAS:
            return list(map(xml_writer.lemma_xml, family.lemmas))
        if document == xml_writer.FORMS:
            return list(map(xml_writer.form_xml, family.forms))
        write = xml_writer.tuple_xml if document == xml_writer.TUPLES else xml_writer.entry_xml
        framed = "frame" in compilation.program.dimensions
        return [write(entry, framed=framed) for entry in family.entries]
    except TreewrightError as error:
        span = error.problem.span or compilation.program.classes[name].name_span
        refusals.append(Problem(error.problem.code, "error", error.problem.message, span))
        return []


def _type_writer(compilation: Compilation, refusals: list[Problem]) -> TypeWriter | None:
    program = compilation.program
    span = program.frame_types[0].span if program.frame_types else Span.start_of(program.file)
    try:
        return TypeWriter(compilation.hierarchy, span)
    except TreewrightError as error:
        refusals.append(error.problem)
        return None


def _macros(
    compilation: Compilation, problems: list[Problem], refusals: list[Problem]
) -> list[str]:
    program = compilation.program
    if not program.macro_classes:
        message = "the macro file is empty, as no line 'semantics NAME…' lists a class"
        problems.append(Problem("no-macros", "warning", message, Span.start_of(program.file)))
    texts = []
    for name, span in dict(program.macro_classes).items():
        entry = compilation.first_solution(name) if name in program.classes else None
        if entry is None:
            message = f"the class '{name}' has no solution, so there is no macro for it"
            problems.append(Problem("no-model", "warning", message, span))
            continue
        try:
            texts.append(macro_text(name, entry, program.externs, span))
        except TreewrightError as error:
            refusals.append(error.problem)
    return texts
