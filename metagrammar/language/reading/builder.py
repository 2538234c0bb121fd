"""Builds the syntax tree while Lark parses: one method for each rule of `xmg.lark`."""

import re
from itertools import groupby
from typing import Any

from metagrammar.language import declarations as d
from metagrammar.language import statements as s
from metagrammar.language.reading.tokens import Token, between
from parser_core.tokens import nfc

Parts = list[Any]

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ESCAPED = {"n": "\n", "t": "\t"}
_DOMINANCE: dict[str, s.Operator] = {"...": "->*", "...+": "->+"}
_PRECEDENCE: dict[str, s.Operator] = {",,,": ">>*", ",,,+": ">>+"}


def name_of(token: Token) -> s.Name:
    if token.kind == "VARIABLE":
        return s.Name(token.text[1:], token.place, "?" if token.text[0] == "?" else "!")
    return s.Name(token.text, token.place)


def _names(parts: Parts) -> tuple[s.Name, ...]:
    tokens = (part for part in parts if type(part) is Token)
    return tuple(name_of(token) for token in tokens if token.kind in ("NAME", "VARIABLE"))


def _built(parts: Parts) -> tuple[Any, ...]:
    return tuple([part for part in parts if type(part) is not Token])


def _place(parts: Parts) -> s.Place:
    return between(parts[0].place, parts[-1].place)


def _enclosed(parts: Parts) -> s.Statement:
    """What stands between a pair of brackets."""
    if len(parts) == 2:
        return s.Conjunction((), _place(parts))
    inner: s.Statement = parts[1]
    if isinstance(inner, s.Conjunction | s.Disjunction):
        inner.place = _place(parts)
    return inner


class _Expressions:
    def name(self, parts: Parts) -> s.Name:
        return name_of(parts[0])

    def names(self, parts: Parts) -> tuple[s.Name, ...]:
        return _names(parts)

    def parts(self, parts: Parts) -> tuple[Any, ...]:
        return tuple(parts)

    def pair(self, parts: Parts) -> tuple[s.Name, Any]:
        return name_of(parts[0]), parts[2]

    def dot(self, parts: Parts) -> s.Dot:
        return s.Dot(parts[0], name_of(parts[2]), _place(parts))

    def constant(self, parts: Parts) -> s.Constant:
        token = parts[0]
        if token.kind == "STRING":
            text = _ESCAPE.sub(lambda found: _ESCAPED.get(found[1], found[1]), token.text[1:-1])
            return s.Constant(nfc(text), "string", token.place)
        if token.kind == "INTEGER":
            return s.Constant(token.text.lstrip("0") or "0", "int", token.place)
        return s.Constant(token.text, "bool", token.place)

    def atoms(self, parts: Parts) -> s.AtomicDisjunction:
        return s.AtomicDisjunction(_built(parts), _place(parts))

    def value_choice(self, parts: Parts) -> s.ValueChoice:
        return s.ValueChoice(_built(parts), _place(parts))

    def features(self, parts: Parts) -> s.Avm:
        return s.Avm(tuple(parts[1:-1:2]), _place(parts))

    def attribute(self, parts: Parts) -> s.Attribute:
        return s.Attribute(name_of(parts[0]), parts[2] if len(parts) > 1 else None, _place(parts))


class _Declarations(_Expressions):
    def type_declaration(self, parts: Parts) -> d.TypeDeclaration:
        return d.TypeDeclaration(name_of(parts[1]), parts[3] if len(parts) > 3 else None)

    def enumeration(self, parts: Parts) -> d.Enumeration:
        return d.Enumeration(_built(parts), _place(parts))

    def integer_range(self, parts: Parts) -> d.IntegerRange:
        return d.IntegerRange(self.constant(parts[1:]), self.constant(parts[3:]), _place(parts))

    def record(self, parts: Parts) -> d.Record:
        return d.Record(_built(parts), parts[0].kind == "[|", _place(parts))

    def feature_declaration(self, parts: Parts) -> d.FeatureDeclaration:
        return d.FeatureDeclaration(parts[0].kind, name_of(parts[1]), parts[3], _built(parts[4:]))

    def principle(self, parts: Parts) -> d.PrincipleUse:
        # Without `dims`, which has no effect.
        return d.PrincipleUse(name_of(parts[1]), _built(parts[:-1]), parts[-1], _place(parts[:-2]))

    def mutex(self, parts: Parts) -> d.MutexLine:
        return d.MutexLine(name_of(parts[1]), name_of(parts[3]) if len(parts) > 2 else None)

    def name_list(self, parts: Parts) -> d.NameList:
        return d.NameList(parts[0].kind, _names(parts))

    def frame_types(self, parts: Parts) -> d.NameList:
        return d.NameList("frame-types", _names(parts))

    def frame_constraints(self, parts: Parts) -> d.FrameConstraints:
        return d.FrameConstraints(_built(parts))

    def frame_relations(self, parts: Parts) -> d.FrameRelations:
        return d.FrameRelations(tuple((names[0], names[1:]) for names in _built(parts)))

    def constraint(self, parts: Parts) -> d.FrameConstraint:
        left, arrow, right = parts
        first, last = left[0], right[-1]
        start = first.left[0] if isinstance(first, d.PathEquality) else (*first.path, first.type)[0]
        end = last.right[-1] if isinstance(last, d.PathEquality) else last.type
        return d.FrameConstraint(left, right, arrow.kind == "<->", _place([start, end]))

    def type_condition(self, parts: Parts) -> d.TypeCondition:
        return d.TypeCondition(parts[0] if len(parts) > 1 else (), name_of(parts[-1]))

    def path_equality(self, parts: Parts) -> d.PathEquality:
        return d.PathEquality(parts[0], parts[2])


class Builder(_Declarations):
    def class_definition(self, parts: Parts) -> s.ClassSyntax:
        """The place and the digest are those of the whole item, which the caller knows."""
        header = {key: value for part in _built(parts) for key, value in part.items()}
        empty = {"parameters": (), "imports": (), "exports": (), "declared": (), "body": None}
        name = _names(parts)[0]
        fields: dict[str, Any] = {"exports_all": False, **empty, **header}
        return s.ClassSyntax(name=name, place=name.place, digest="", **fields)

    def parameters(self, parts: Parts) -> dict[str, Any]:
        return {"parameters": _names(parts)}

    def imports(self, parts: Parts) -> dict[str, Any]:
        return {"imports": _built(parts)}

    def one_import(self, parts: Parts) -> s.Import:
        return s.Import(parts[0], _built(parts[1:]) if len(parts) > 1 else None)

    def exports(self, parts: Parts) -> dict[str, Any]:
        return {"exports": _built(parts), "exports_all": not _built(parts)}

    def renaming(self, parts: Parts) -> s.Renaming:
        names = _names(parts)
        return s.Renaming(names[0], names[-1])

    def declared(self, parts: Parts) -> dict[str, Any]:
        return {"declared": _names(parts)}

    def body(self, parts: Parts) -> dict[str, Any]:
        if type(parts[-1]) is Token:
            return {"body": _enclosed(parts)}
        body = self.with_interface([_enclosed(parts[:-2]), *parts[-2:]])
        return {"body": body}

    def sequence(self, parts: Parts) -> s.Statement:
        statements = parts[::2]
        operators = parts[1 : 2 * len(statements) - 1 : 2]
        result: s.Statement = statements.pop()
        following = None
        for kind, run in groupby(reversed(operators), lambda token: token.kind):
            tokens = list(run)
            members = [*statements[-len(tokens) :], result]
            del statements[-len(tokens) :]
            joined = s.Conjunction if kind == ";" else s.Disjunction
            # One mark for each sequence is enough: the first change of operator.
            result = joined(tuple(members), _place(members), None if statements else following)
            following = tokens[-1].place
        return result

    def group(self, parts: Parts) -> s.Statement:
        if parts[0].kind == "{|":
            return s.Disjunction((parts[1], s.Conjunction((), parts[2].place)), _place(parts))
        return _enclosed(parts)

    def with_interface(self, parts: Parts) -> s.Conjunction:
        return s.Conjunction((parts[0], s.Interface(parts[2], _place(parts[1:]))), _place(parts))

    def interface_value(self, parts: Parts) -> s.Interface:
        return s.Interface(parts[0], parts[0].place)

    def call(self, parts: Parts) -> s.Call:
        return s.Call(name_of(parts[0]), _built(parts), None, _place(parts))

    def bound_call(self, parts: Parts) -> s.Call:
        return s.Call(parts[2].name, parts[2].arguments, parts[0], _place(parts))

    def equation(self, parts: Parts) -> s.Equation:
        return s.Equation(parts[0], parts[2], _place(parts))

    def dimension(self, parts: Parts) -> s.Dimension:
        return s.Dimension(parts[0].text[1:-1], _enclosed(parts[1:]), _place(parts))

    def node(self, parts: Parts) -> s.NodeStatement:
        node = s.NodeStatement(None, None, None, (), parts[0].place)
        children = []
        precedence = None
        for part in _built(parts):
            if isinstance(part, s.Child):
                part.precedence = precedence
                children.append(part)
            elif isinstance(part, str):
                precedence = _PRECEDENCE.get(part, ">>")
            elif isinstance(part, dict):
                node.properties = part.get("properties", node.properties)
                node.features = part.get("features", node.features)
            else:
                node.variable, node.place = part, between(node.place, part.place)
        node.children = tuple(children)
        return node

    def node_properties(self, parts: Parts) -> dict[str, Any]:
        return {"properties": parts[1] if parts[0].kind == "props" else self.features(parts)}

    def node_features(self, parts: Parts) -> dict[str, Any]:
        return {"features": parts[-1]}

    def child(self, parts: Parts) -> s.Child:
        return s.Child(parts[-1], _DOMINANCE[parts[0].kind] if len(parts) > 1 else "->", None)

    def sister(self, parts: Parts) -> str:
        return parts[0].kind if parts else ""

    def relation(self, parts: Parts) -> s.Relation:
        return s.Relation(parts[0], parts[-2].text, parts[-1], len(parts) > 3, _place(parts))

    def predication(self, parts: Parts) -> s.Predication:
        marks = [part.kind if type(part) is Token else "" for part in parts]
        head = _built(parts[: marks.index("(")] if "(" in marks else parts)
        arguments = _built(parts)[len(head) :] if "(" in marks else None
        label = head[0] if ":" in marks else None
        return s.Predication(label, head[-1], arguments, "~" in marks, _place(parts))

    def scope_constraint(self, parts: Parts) -> s.ScopeConstraint:
        return s.ScopeConstraint(parts[0], parts[2], _place(parts))

    def frame(self, parts: Parts) -> s.Frame:
        variable = None if parts[0].kind == "[" else name_of(parts[0])
        return s.Frame(variable, _names(parts[1:]), _built(parts), _place(parts))

    def frame_relation(self, parts: Parts) -> s.FrameRelation:
        return s.FrameRelation(name_of(parts[0]), _built(parts), _place(parts))

    def frame_dominance(self, parts: Parts) -> s.FrameRelation:
        return s.FrameRelation(name_of(parts[1]), _built(parts), _place(parts))

    def field(self, parts: Parts) -> s.Field:
        return s.Field(name_of(parts[0]), parts[2], None, _place(parts))

    def field_with_arguments(self, parts: Parts) -> s.Field:
        return s.Field(name_of(parts[0]), name_of(parts[2]), parts[3], _place(parts))

    def lemma_filter(self, parts: Parts) -> s.LemmaFilter:
        return s.LemmaFilter(parts[1], _place(parts))

    def lemma_equation(self, parts: Parts) -> s.LemmaEquation:
        return s.LemmaEquation(name_of(parts[1]), parts[3], _place(parts))

    def lemma_coanchor(self, parts: Parts) -> s.LemmaCoanchor:
        return s.LemmaCoanchor(name_of(parts[1]), parts[3], parts[5], _place(parts))
