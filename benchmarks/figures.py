"""What a benchmark finds, and how it is printed."""

from typing import NamedTuple


class Figure(NamedTuple):
    work: str
    value: float
    unit: str
    most: float | None = None
    least: float | None = None
    peer: str = ""
    """It says whether the peer's figure is recorded, or was measured in this run."""
    right: bool = True
    """Whether the answers that were timed are the expected ones."""

    @property
    def holds(self) -> bool:
        too_high = self.most is not None and self.value > self.most
        too_low = self.least is not None and self.value < self.least
        return self.right and not too_high and not too_low

    def line(self) -> str:
        limits = (("<=", self.most), (">=", self.least))
        target = " ".join(f"{sign} {limit:g}" for sign, limit in limits if limit is not None)
        verdict = "WRONG" if not self.right else "ok" if self.holds else "MISSED"
        digits = 0 if self.value >= 100 else 1 if self.value >= 10 else 2
        value = f"{self.value:8.{digits}f} {self.unit}"
        return _row(self.work, value, target, verdict, self.peer)


def heading(topic: str) -> str:
    return _row(f"== {topic}", "    ours", "target", "", "peer")


def _row(work: str, value: str, target: str, verdict: str, peer: str) -> str:
    return f"{work:<62}{value:<17}{target:<9}{verdict:<8}{peer}".rstrip()
