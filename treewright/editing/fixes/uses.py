"""The values that a project gives a feature, which suggest its type."""

from dataclasses import dataclass, field

from metagrammar.language import statements as s
from metagrammar.language.program import Class, Program
from parser_core.features.values import Atoms, Structure
from parser_core.lexicon import Lexicon
from treewright.editing.knowledge.project import features_of
from treewright.editing.knowledge.sketches import statements_of
from treewright.editing.knowledge.types import spelt, type_text


@dataclass
class Uses:
    values: dict[str, None] = field(default_factory=dict)
    """As a metagrammar spells them."""
    partners: list[str] = field(default_factory=list)
    """The features that it shares a variable with."""
    is_property: bool = False
    has_structures: bool = False


def uses_of(feature: str, program: Program, lexicon: Lexicon) -> Uses:
    uses = Uses()
    for owner in program.classes.values():
        _in_class(feature, owner, uses)
    for each in features_of(lexicon):
        if each.name == feature and isinstance(each.value, Atoms):
            uses.values.update(dict.fromkeys(map(spelt, filter(None, each.value.members))))
        uses.has_structures |= each.name == feature and isinstance(each.value, Structure)
    return uses


def _in_class(feature: str, owner: Class, uses: Uses) -> None:
    parts = list(statements_of(owner.syntax))
    attributes = [each for part in parts if isinstance(part, s.Avm) for each in part.attributes]
    for part in parts:
        if isinstance(part, s.NodeStatement) and isinstance(part.properties, s.Avm):
            uses.is_property |= any(a.name.text == feature for a in part.properties.attributes)
    pending = [each.value for each in attributes if each.name.text == feature]
    seen = set()
    for value in pending:  # It grows.
        match value:
            case None:
                uses.values["+"] = None
            case s.Avm():
                uses.has_structures = True
            case s.ValueChoice(options):
                pending += options
            case s.AtomicDisjunction(members):
                uses.values.update(dict.fromkeys(map(type_text, members)))
            case s.Name(name) if value.sigil or name in owner.scope.variables:
                if name not in seen:
                    seen.add(name)
                    uses.partners += [a.name.text for a in attributes if _is(a.value, name)]
                    equations = (part for part in parts if isinstance(part, s.Equation))
                    pending += [each.right for each in equations if _is(each.left, name)]
            case s.Name() | s.Constant():
                uses.values[type_text(value)] = None


def _is(expression: s.Expression | None, name: str) -> bool:
    return isinstance(expression, s.Name) and expression.text == name
