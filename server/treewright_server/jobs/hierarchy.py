"""The items of the type hierarchy and the call hierarchy."""

from collections.abc import Callable, Iterable
from pathlib import Path

from treewright.editing.classes import Relative, classes_at, used_by, users_of
from treewright.editing.outline import Symbol
from treewright_server.analysis import Analysis, Encoded, encoded
from treewright_server.translation import Json

Job = Callable[[Analysis, Path, str], Encoded]


def prepare(analysis: Analysis, path: Path, line: int, character: int) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    found = classes_at(analysis.workspace, path, *cursor)
    return encoded([_item(analysis, each) for each in found] or None)


def bases(analysis: Analysis, path: Path, name: str) -> Encoded:
    found = used_by(analysis.workspace, path, name, "import")
    return encoded([_item(analysis, each.symbol) for each in found])


def heirs(analysis: Analysis, path: Path, name: str) -> Encoded:
    found = users_of(analysis.workspace, path, name, "import")
    return encoded([_item(analysis, each.symbol) for each in found])


def callees(analysis: Analysis, path: Path, name: str) -> Encoded:
    return _calls(analysis, "to", used_by(analysis.workspace, path, name, "call"))


def callers(analysis: Analysis, path: Path, name: str) -> Encoded:
    return _calls(analysis, "from", users_of(analysis.workspace, path, name, "call"))


def _calls(analysis: Analysis, key: str, relatives: Iterable[Relative]) -> Encoded:
    return encoded(
        [
            {
                key: _item(analysis, symbol),
                "fromRanges": list(map(analysis.translator.range, places)),
            }
            for symbol, places in relatives
        ]
    )


def _item(analysis: Analysis, symbol: Symbol) -> Json:
    translator = analysis.translator
    uri = translator.uri(symbol.span.file)
    return translator.symbol(symbol, hierarchical=True) | {"uri": uri}
