"""Text lexicons to XML, and back."""

from collections.abc import Sequence
from dataclasses import dataclass

from lexconverter import xml_writer
from lexconverter.decoding import is_xml
from lexconverter.files import read, sniff
from lexconverter.lower_casing import LowerCasing
from lexconverter.model import Kind, LexiconFile
from lexconverter.text import writer as text_writer
from lexconverter.xml_reader import holds
from parser_core.problems import Problem, Span, TreewrightError, in_file_order


@dataclass(frozen=True, slots=True)
class Conversion:
    text: str | None
    """None if an error among the problems stands in the way."""
    problems: list[Problem]
    kind: Kind


def convert(
    text: str, file: str, included: Sequence[LexiconFile] = (), *, lower_case: bool = False
) -> Conversion:
    """The other format of a lexicon. `included` are the form files that a form file includes.

    Raises if the file is no lexicon, or has no entries.
    """
    source = _read(text, file)
    kind, problems = source.kind, list(source.problems)
    if kind is Kind.FORMS:
        # Their entries become part of the result, which must not lack any.
        problems += [p for other in included for p in other.problems if p.severity == "error"]
        if len({include.name for include in source.includes}) > len(included):
            message = "the forms of an included file are not at hand, and would be lost"
            problems.append(Problem("not-convertible", "error", message, source.includes[0].span))
    forms = [form for each in (*included, source) for form in each.forms]
    lemmas = list(source.lemmas)
    if lower_case:
        casing = LowerCasing()
        lemmas, forms = list(map(casing.lemma, lemmas)), list(map(casing.form, forms))
        problems += casing.notes()

    writer = text_writer if source.is_xml else xml_writer
    result, refusals = (
        writer.write_lemmas(lemmas) if kind is Kind.LEMMAS else writer.write_forms(forms)
    )
    problems = in_file_order([*problems, *refusals])
    if any(problem.severity == "error" for problem in problems):
        return Conversion(None, problems, kind)
    if not source.lemmas and not forms:
        raise TreewrightError("the lexicon has no entries", Span.start_of(file))
    return Conversion(result, problems, kind)


def _read(text: str, file: str) -> LexiconFile:
    start = Span.start_of(file)
    if not text.strip():
        raise TreewrightError("the file is empty", start)
    kind = sniff(text)
    if kind is Kind.MACROS:
        raise TreewrightError(f"this is {kind.noun}, which has no XML form", start, "wrong-kind")
    if kind is None:
        if is_xml(text):
            try:
                read(text, file, Kind.LEMMAS)  # It raises, and can say what the file is.
            except TreewrightError as error:
                problem = error.problem
                said = problem.message.replace(Kind.LEMMAS.noun, "a lemma or form lexicon")
                raise TreewrightError(said, problem.span, problem.code) from None
        message = "expected a lemma or form lexicon, as text or XML, but found no entry of one"
        raise TreewrightError(message, start, "wrong-kind")
    source = read(text, file, kind)
    if source.is_xml and holds(text, Kind.FORMS if kind is Kind.LEMMAS else Kind.LEMMAS):
        message = "this XML has both lemmas and forms, and a text file can hold only one kind"
        raise TreewrightError(message, start, "not-convertible")
    return source
