"""What loads, but is probably not what was meant, as far as it shows without compiling."""

from metagrammar.language.furcation import check_preference
from metagrammar.language.lints import declarations, frames, lexicons, usage, values
from metagrammar.language.program import Program
from parser_core.problems import Problem, in_file_order


def lint(program: Program, *, fragment: bool = False) -> list[Problem]:
    """Warnings and notes, none of which is in `program.problems`.

    A `fragment`, like a program that lacks an include, gets only those that no other file
    could prove wrong.
    """
    is_whole = not (fragment or program.is_partial)
    problems = [
        *declarations.check_principles(program),
        *check_preference(program, is_whole),
        *declarations.check_repeats(program),
        *usage.check_mixtures(program),
        *usage.check_variables(program),
        *frames.check_types(program),
        *lexicons.check_field_names(program),
        *values.check_values(program, is_whole),
    ]
    if is_whole:
        problems += declarations.check_mutexes(program)
        problems += usage.check_unused_classes(program)
        problems += lexicons.check_missing_fields(program)
    return in_file_order(problems)
