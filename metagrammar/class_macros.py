"""The macros that a metagrammar's `semantics` declaration stands for, without a .mac file."""

from collections.abc import Iterator, Mapping

from metagrammar.compiler.compilation import Compilation
from metagrammar.macro_writer import macro_parameters
from parser_core.lexicon import Macro


class ClassMacros(Mapping[str, Macro]):
    """A class is compiled when it is looked up. One without a solution is no macro."""

    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        program = compilation.program
        self._classes = {
            name: program.classes[name]
            for name, _ in program.macro_classes
            if name in program.classes
        }
        self._macros: dict[str, Macro | None] = {}

    def __getitem__(self, name: str) -> Macro:
        if name not in self._macros:
            self._macros[name] = self._compile(name)
        if macro := self._macros[name]:
            return macro
        raise KeyError(name)

    def _compile(self, name: str) -> Macro | None:
        owner = self._classes[name]
        if (entry := self._compilation.first_solution(name)) is None:
            return None
        return Macro(
            name,
            macro_parameters(entry, self._compilation.program.externs),
            entry.interface.features,
            owner.span(owner.syntax.place),
            owner.name_span,
            tuple(entry.semantics),
        )

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._classes if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)
