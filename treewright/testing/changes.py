"""What a sentence has lost, gained or changed since it was recorded, and why."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from parser_core.answers import Analysis
from parser_core.problems import LimitError, Problem
from parser_core.wording import counted
from treewright.formalisms import Formalism
from treewright.formalisms.recording import STILL_DERIVED
from treewright.output.text_format import parses_counted
from treewright.testing.records import Record, Recorded, plain, summary_of

MAX_USES_EXPLAINED = 5


class Change(NamedTuple):
    kind: Literal["lost", "gained", "changed"]
    what: Literal["count", "parse", "trees", "semantics", "frame", "use", "forest", "family"]
    message: str
    details: Sequence[str] = ()
    """Lines of the record, with `-` before the old and `+` before the new."""
    problems: Sequence[Problem] = ()
    """Why something was lost."""


def family_sizes(formalism: Formalism) -> dict[str, int]:
    return {plain(name): size for name, size in formalism.recorder.family_sizes().items()}


def family_changes(
    formalism: Formalism, old: Mapping[str, int], new: Mapping[str, int]
) -> dict[str, Change]:
    family, member = formalism.recorder.nouns
    return {
        name: Change(
            "lost" if now < then else "gained",
            "family",
            f"the {family} {name} had {counted(then, member)}, and has {now:,}",
        )
        for name in sorted({*old, *new})
        if (then := old.get(name, 0)) != (now := new.get(name, 0))
    }


class Comparison:
    def __init__(self, formalism: Formalism, analysis: Analysis, shrunk: Mapping[str, str]) -> None:
        """`shrunk` has a message for each family that has lost trees."""
        self._formalism, self._recorder = formalism, formalism.recorder
        self._analysis = analysis
        self._shrunk = shrunk

    def changes(self, old: Record, new: Record) -> list[Change]:
        found = []
        if old.count != new.count:
            message = f"it had {parses_counted(old.count)}, and has {parses_counted(new.count)}"
            found.append(Change("changed", "count", message))
        if old.is_whole and new.is_whole:
            return [*found, *self._of_parses(old.parses, new.parses)]
        if old.is_whole:
            had = {self._recorder.use_of(line) for then in old.parses for line in then.outline}
            gained = [Change("gained", "use", use) for use in new.uses if had and use not in had]
            return [*found, *self._hidden_losses(old), *gained]
        summary = summary_of(self._formalism, new.sentence, self._analysis) if new.is_whole else new
        if old.digest is None or summary.digest is None:
            return found
        if not found and old.digest == summary.digest:
            both = old.parses and summary.parses
            return list(self._of_parses(old.parses, summary.parses)) if both else []
        found += [*self._hidden_losses(old), *self._of_uses(old.uses, summary.uses)]
        return found or [Change("changed", "forest", "the same trees now combine in other ways")]

    def _of_parses(self, old: Sequence[Recorded], new: Sequence[Recorded]) -> Iterator[Change]:
        """A lost parse and a gained one are one changed parse if they share a tree."""
        lost = list((Counter(old) - Counter(new)).elements())
        gained = list((Counter(new) - Counter(old)).elements())
        for shared in (slice(2), slice(1)):
            for then in list(lost):
                if now := next((each for each in gained if each[shared] == then[shared]), None):
                    lost.remove(then)
                    gained.remove(now)
                    yield from self._of_parse(then, now)
        for then in lost:
            details = [f"- {line}" for line in (*then.outline, *then.semantics)]
            yield Change("lost", "parse", then.derived, details, self._why(then))
        for now in gained:
            details = [f"+ {line}" for line in (*now.outline, *now.semantics)]
            yield Change("gained", "parse", now.derived, details)

    def _of_parse(self, then: Recorded, now: Recorded) -> Iterator[Change]:
        if then.outline != now.outline:
            details = _differing(then.outline, now.outline)
            yield Change("changed", "trees", now.derived, details, self._why(then))
        if then.semantics != now.semantics:
            details = _differing(then.semantics, now.semantics)
            yield Change("changed", "semantics", now.derived, details)
        if then.frame != now.frame:
            yield Change("changed", "frame", now.derived, _differing(then.frame, now.frame))

    def _hidden_losses(self, old: Record) -> Iterator[Change]:
        """The recorded parses that can no longer be built: today's are too many to look through."""
        for then in old.parses:
            problems = self._why(then)
            codes = {problem.code for problem in problems} - {"smaller-family"}
            if codes and STILL_DERIVED not in codes:
                details = [f"- {line}" for line in then.outline]
                yield Change("lost", "parse", then.derived, details, problems)

    def _of_uses(self, old: Sequence[str], new: Sequence[str]) -> Iterator[Change]:
        if not self._analysis.count:
            return  # The sentence has an explanation of its own.
        for number, use in enumerate(sorted({*old} - {*new})):
            problems = self._families([use])
            if number < MAX_USES_EXPLAINED:
                problems += self._recorder.why_unused(self._analysis, use)
            yield Change("lost", "use", use, (), problems)
        yield from (Change("gained", "use", use) for use in sorted({*new} - {*old}))

    def _why(self, lost: Recorded) -> list[Problem]:
        problems = self._families(lost.outline)
        with suppress(LimitError):
            problems += self._recorder.why_lost(self._analysis, lost.outline)
        return [
            replace(each, clash=each.clash and replace(each.clash, derived=lost.derived))
            for each in problems
        ]

    def _families(self, lines: Sequence[str]) -> list[Problem]:
        return [
            Problem("smaller-family", "note", message)
            for name, message in self._shrunk.items()
            if any(self._recorder.is_of_family(line, name) for line in lines)
        ]


def _differing(old: Sequence[str], new: Sequence[str]) -> list[str]:
    lost, gained = Counter(old) - Counter(new), Counter(new) - Counter(old)
    if not lost and not gained:  # The same lines, in other places.
        lost, gained = Counter(old), Counter(new)
    return [*(f"- {line}" for line in lost.elements()), *(f"+ {n}" for n in gained.elements())]
