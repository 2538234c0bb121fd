"""lexConverter's habit: the first letter of each constant value is made lower case."""

from collections.abc import Iterable
from dataclasses import replace

from parser_core.features.values import Atoms, Feature, Structure
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Problem


class LowerCasing:
    def __init__(self) -> None:
        self._changed: list[Feature] = []

    def form(self, entry: FormEntry) -> FormEntry:
        return replace(entry, features=self._features(entry.features))

    def lemma(self, entry: LemmaEntry) -> LemmaEntry:
        return replace(
            entry,
            calls=tuple(replace(c, arguments=self._features(c.arguments)) for c in entry.calls),
            filters=self._features(entry.filters),
            equations=tuple(replace(e, feature=self._feature(e.feature)) for e in entry.equations),
        )

    def notes(self) -> list[Problem]:
        """One for all, since such a value no longer matches a capital in the grammar."""
        if not self._changed:
            return []
        first, others = self._changed[0], len(self._changed) - 1
        message = (
            f"the value of {first}{f' and {others:,} more' if others else ''} is written in "
            "lower case, as lexConverter does; `treewright convert` keeps capitals"
        )
        return [Problem("lower-cased", "note", message, first.span)]

    def _features(self, features: Iterable[Feature]) -> tuple[Feature, ...]:
        return tuple(map(self._feature, features))

    def _feature(self, feature: Feature) -> Feature:
        value = feature.value
        if isinstance(value, Structure):
            return replace(feature, value=replace(value, features=self._features(value.features)))
        if not isinstance(value, Atoms):
            return feature
        members = tuple(member[:1].lower()[:1] + member[1:] for member in value.members)
        if members == value.members:
            return feature
        self._changed.append(feature)
        return replace(feature, value=replace(value, members=tuple(dict.fromkeys(members))))
