"""A clause of an RCG, or a rule of a CFG, as a tree of one level."""

from parser_core.rcg.grammar import Call
from parser_core.rcg.rules import Rule
from treewright.drawing.elementary import Plate
from treewright.drawing.figures import Figure, Matrix


def clause_plate(rule: Rule, context_free: bool, *, traced: bool = False) -> Plate:
    """Its nodes lead to their places whether or not it is `traced`."""
    head, body = rule.production.head, rule.production.body
    if context_free:
        names = {call.arguments[0][0]: call.predicate for call in body}
        children = [
            Figure(names.get(symbol, symbol.text), is_word=symbol not in names, span=symbol.span)
            for symbol in head.arguments[0]
        ]
    else:
        children = [Figure(_spell(call), span=call.span) for call in body]
    label = head.predicate if context_free else _spell(head)
    figure = Figure(label, tuple(children) or (Figure("", is_word=True),), span=head.span)
    return Plate(rule.name, figure, Matrix(()), (), ())


def _spell(call: Call) -> str:
    arguments = (" ".join(symbol.text for symbol in each) or "ε" for each in call.arguments)
    return f"{call.predicate}({', '.join(arguments)})"
