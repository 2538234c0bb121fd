"""The cost of counting scope readings."""

import gzip
import json
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

from figures import Figure
from measuring import GRAMMARS, Benchmark, figures_of


def solving(
    name: str, counts: dict[Path, int], most: int, seconds: float | None = None
) -> Benchmark:
    def is_right(output: str) -> bool:
        answers = map(json.loads, output.splitlines())
        found = [(answer["count"], len(answer["readings"])) for answer in answers]
        return found == [(count, min(count, most)) for count in counts.values()]

    arguments = ["scope", "--format", "json", "--max", str(most), *counts]
    return Benchmark(name, arguments, is_right, seconds=seconds)


def benchmarks(scratch: Path) -> list[Benchmark]:
    def written(name: str, text: str) -> Path:
        path = scratch / f"{name}.clls"
        path.write_text(text, encoding="utf-8")
        return path

    with gzip.open(GRAMMARS.parent / "scope" / "rondane.tsv.gz", "rt", encoding="utf-8") as rows:
        cases = [row.split("\t") for row in rows]
    treebank = {written(name, text): int(count) for name, count, text in cases}
    operators = " ".join(f"label(o{n} o{n}(h{n})) dom(h{n} verb)" for n in range(14))
    free = {written("free", f"[{operators} label(verb verb)]"): math.factorial(14)}
    return [
        solving(f"Rondane, {len(treebank)} graphs, counted", treebank, 0, 3),
        solving("Rondane, 10 readings of each", treebank, 10),
        solving("14 operators in any order", free, 10),
    ]


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        yield from figures_of(benchmarks(Path(folder)))
