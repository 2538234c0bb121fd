"""Reads dominance graphs: lists of constraints (`.clls`), and hole semantics in Prolog."""

import re

from parser_core.problems import Related, Span
from parser_core.scope.graph import Constraint, DominanceGraph, GraphError, Labelling, texts_of
from parser_core.scope.terms import LIST, Term, read_terms

_PREDICATION = re.compile(r"pred\d+")
_NODE = "the name of a node"
_JOINERS = {
    "and": "'and' joins two parts, not {}; nest more of them, as in and(A,and(B,C))",
    "some": "'some' takes two arguments, not {}: a variable and a part, as in some(X,some(Y,A))",
}


def read_graph(text: str, file: str) -> DominanceGraph:
    """The first fault is a `GraphError`: a part of a graph would have other readings."""
    terms = read_terms(text, file)
    if not terms:
        raise GraphError("syntax", "there is no graph in this file", Span.start_of(file))
    whole, *others = terms
    if whole.name == LIST:
        graph = _constraint_list(whole)
    elif whole.name in ("some", "and") or (file.lower().endswith(".pl") and whole.arguments):
        graph = _hole_semantics(whole)
    else:
        raise whole.error(
            "expected a list of constraints in '[' and ']', "
            "or hole semantics, which starts with some(…) or and(…)"
        )
    if others and others[0].name == ".":
        del others[0]
    if others:
        raise others[0].error("the graph has ended before this; a file holds one graph")
    if not graph.labellings:
        raise GraphError("ill-formed", "the graph has no labelled node", whole.span)
    return graph


def _constraint_list(whole: Term) -> DominanceGraph:
    labellings, constraints = [], []
    for term in whole.arguments:
        if term.name == "label":
            node, content = _pair(term, "label(x f(y z))")
            if content.name == LIST:
                raise content.error("expected a label here, such as f or f(y z)")
            children = tuple([child.atom(_NODE) for child in content.arguments])
            texts = texts_of(content.name, [None] * len(children))
            labellings.append(Labelling(node.atom(_NODE), children, texts, term.span))
        elif term.name == "dom":
            upper, lower = (node.atom(_NODE) for node in _pair(term, "dom(x y)"))
            constraints.append(Constraint(upper, lower, f"dom({upper} {lower})", term.span))
        else:
            raise term.error(f"expected label(…) or dom(…), not '{term.name}'")
    return DominanceGraph(labellings, constraints, whole.span)


def _pair(term: Term, example: str) -> list[Term]:
    if len(term.arguments) != 2:
        raise term.error(f"'{term.name}' takes two arguments, as in {example}")
    return term.arguments


def _hole_semantics(whole: Term) -> DominanceGraph:
    """With two arguments, `some` and `and` join the description; with more, they are formulas."""
    declared: dict[str, dict[str, Span]] = {"hole": {}, "label": {}}
    formulas, constraints = [], []
    stack = [whole]
    while stack:
        term = stack.pop()
        name, arguments = term.name, term.arguments
        if name == "some" and len(arguments) == 2:
            arguments[0].atom("a variable")
            stack.append(arguments[1])
        elif name == "and" and len(arguments) == 2:
            stack += reversed(arguments)
        elif name in declared:
            if len(arguments) != 1:
                raise term.error(f"'{name}' takes one argument, as in {name}(X)")
            declared[name][arguments[0].atom(_NODE)] = term.span
        elif name == "leq":
            lower, upper = (node.atom(_NODE) for node in _pair(term, "leq(L,H)"))
            constraints.append(Constraint(upper, lower, f"leq({lower},{upper})", term.span))
        elif name in _JOINERS and any(argument.arguments for argument in arguments):
            raise term.error(_JOINERS[name].format(len(arguments)))
        elif arguments and name != LIST:
            formulas.append(term)
        else:
            raise term.error("expected a formula with its label first, such as pred1(L,man,X)")
    for term in formulas:
        if inner := next((each for each in term.arguments if each.arguments), None):
            raise inner.error(
                f"'{inner.name}' cannot stand inside '{term.name}', whose arguments are names, "
                "its label first; give each formula a label, and join them with and(…,…)"
            )
    labelled = {term.arguments[0].atom("a label"): term.span for term in formulas}
    _check_declarations(declared["hole"], declared["label"], labelled)
    nodes = {*declared["hole"], *labelled, *(node for each in constraints for node in each[:2])}
    labellings = [_formula(term, nodes) for term in formulas]
    return DominanceGraph(labellings, constraints, whole.span, frozenset(declared["hole"]))


def _check_declarations(
    holes: dict[str, Span], labels: dict[str, Span], labelled: dict[str, Span]
) -> None:
    for node, span in labelled.items():
        if node in holes:
            related = [Related(holes[node], "declared here")]
            raise GraphError("ill-formed", f"the hole '{node}' labels a formula", span, related)
    for node, span in labels.items():
        if node not in labelled:
            raise GraphError("ill-formed", f"the label '{node}' has no formula", span)


def _formula(term: Term, nodes: set[str]) -> Labelling:
    name = term.name
    label, *arguments = (argument.atom("a name or a variable") for argument in term.arguments)
    if _PREDICATION.fullmatch(name) and arguments:
        name, *arguments = arguments
    children = tuple(argument for argument in arguments if argument in nodes)
    texts = texts_of(name, [None if argument in nodes else argument for argument in arguments])
    return Labelling(label, children, texts, term.span)
