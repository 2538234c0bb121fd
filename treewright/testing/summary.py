"""Coverage, overgeneration, ambiguity and time, added up line by line."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from parser_core.wording import counted
from treewright.testing.rows import Json

_LONGEST_PLAIN = 10**15


@dataclass(slots=True)
class Summary:
    statuses: Counter[str] = field(default_factory=Counter)
    good: int = 0
    covered: int = 0
    bad: int = 0
    overgenerated: int = 0
    stopped: int = 0
    ambiguous: int = 0
    infinite: int = 0
    parses: int = 0
    """Of the covered sentences that have finitely many."""
    most: int = 0
    seconds: float = 0
    slowest: Json | None = None

    def add(self, row: Json) -> None:
        self.statuses[row["status"]] += 1
        if "count" not in row:
            return
        count = row["count"]
        self.stopped += count is None
        self.seconds += row["seconds"]
        if row["seconds"] > (self.slowest["seconds"] if self.slowest else 0):
            self.slowest = {key: row[key] for key in ("file", "line", "sentence", "seconds")}
        if row["expected"] == 0:
            self.bad += 1
            self.overgenerated += bool(count)
            return
        self.good += 1
        self.covered += bool(count)
        self.ambiguous += count not in (None, 0, 1)
        if count == "infinite":
            self.infinite += 1
        elif count:
            self.parses, self.most = self.parses + count, max(self.most, count)

    @property
    def mean(self) -> Decimal | None:
        """Counts may be far beyond a float."""
        finite = self.covered - self.infinite
        return Decimal(self.parses) / finite if finite else None

    def json(self) -> Json:
        mean = self.mean
        return {
            **{status: self.statuses[status] for status in ("passed", "failed", "skipped")},
            "stopped": self.stopped,
            "coverage": {"parsed": self.covered, "of": self.good},
            "overgeneration": {"parsed": self.overgenerated, "of": self.bad},
            "ambiguity": {
                "ambiguous": self.ambiguous,
                "infinite": self.infinite,
                "mean": mean and (round(float(mean), 3) if mean < _LONGEST_PLAIN else int(mean)),
                "most": self.most,
            },
            "seconds": round(self.seconds, 3),
            "slowest": self.slowest,
        }

    @property
    def tally(self) -> str:
        found = self.statuses
        said = [
            f"{found[name]:,} {name}" for name in ("failed", "passed", "skipped") if found[name]
        ]
        return ", ".join(said) or "no sentence"

    def figures(self) -> Iterator[tuple[str, str, str]]:
        """Each with its name, its value, and what that stands for."""
        if self.good:
            said = f"{self.covered:,} of {counted(self.good, 'sentence')} that should parse"
            yield "coverage", _share(self.covered, self.good), said
        if self.bad:
            said = f"{self.overgenerated:,} of {counted(self.bad, 'sentence')} that should not"
            yield "overgeneration", _share(self.overgenerated, self.bad), said
        if self.covered:
            mean, said = self.mean, f"{self.ambiguous:,} ambiguous"
            if mean is not None:
                said = f"parses on average, at most {_short(Decimal(self.most), 0)}; {said}"
            said += f", {self.infinite:,} infinitely so" * bool(self.infinite)
            yield "ambiguity", "infinite" if mean is None else _short(mean, 2), said
        if slow := self.slowest:
            said = f"at most {slow['seconds']:.2f} s, for {slow['file']}:{slow['line']}"
            yield "time", f"{self.seconds:.2f} s", said
        if self.stopped:
            yield "no answer", f"{self.stopped:,}", "stopped at a limit, or by an error"


def _share(part: int, whole: int) -> str:
    """Only all is 100%, and only none is 0%."""
    return f"{min(max(100 * part / whole, 0.1 * (part > 0)), 100 - 0.1 * (part < whole)):.1f}%"


def _short(number: Decimal, places: int) -> str:
    return f"{number:,.{places}f}" if number < _LONGEST_PLAIN else f"{number:.2e}"
