"""What the checks share in wording a problem."""

from collections.abc import Iterable

from parser_core.problems import Problem, Related, Severity, Span
from parser_core.wording import did_you_mean


def problem(
    code: str,
    message: str,
    span: Span,
    suggestions: tuple[str, ...] = (),
    related: Iterable[Related] = (),
    severity: Severity = "warning",
) -> Problem:
    message += did_you_mean(suggestions)
    return Problem(code, severity, message, span, tuple(related), suggestions)
