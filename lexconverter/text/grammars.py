"""Parses with the Lark grammars, and says in plain words what they reject."""

import re
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from lexconverter.text import syntax
from lexconverter.text.complaints import complaint
from lexconverter.text.syntax import Feature, Features, Value, Word
from parser_core.features.values import Atoms, Variable
from parser_core.grammar import Dominance, Formula, Literal
from parser_core.tokens import nfc

_PARTS = {
    "lemmas": ("common", "values", "lemmas"),
    "forms": ("common", "forms"),
    "macros": ("common", "values", "macros"),
}
_STARTS = {
    "lemmas": ["lemma", "name", "calls", "filters", "example", "equations", "coanchors"],
    "forms": ["form"],
    "macros": ["macro"],
}
_FORMAT_OF = {rule: name for name, rules in _STARTS.items() for rule in rules}


def parse(rule: str, text: str, start: int, end: int) -> Any:
    """Raises `TextError`."""
    # Padding keeps the offsets those of the whole entry.
    text = " " * start + text[start:end]
    parser = _parser(_FORMAT_OF[rule]).parse_interactive(text, rule)
    try:
        return parser.resume_parse()  # type: ignore[no-untyped-call]
    except UnexpectedToken as error:
        at = len(text) if error.token.type == "$END" else error.token.start_pos or 0
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
    # The error's own list is that of a state after reductions, and so has too much or too little.
    parser = _parser(_FORMAT_OF[rule], build=False).parse_interactive(text[:at], rule)
    parser.exhaust_lexer()
    raise complaint(rule, text, at, parser.accepts())  # type: ignore[no-untyped-call]


@cache
def _parser(name: str, build: bool = True) -> Lark:
    folder = files(__package__)
    grammar = "\n".join((folder / f"{part}.lark").read_text("utf-8") for part in _PARTS[name])
    transformer = _Builder() if build else None
    return Lark(grammar, parser="lalr", start=_STARTS[name], transformer=transformer)


def _word(token: Token) -> Word:
    start = token.start_pos or 0
    text = token[1:].lstrip() if token.type in ("VARIABLE", "CONSTANT") else str(token)
    return Word(nfc(text), start, start + len(token))


def _term(token: Token) -> Atoms | Variable:
    text = _word(token).text
    return Variable(text) if token.type == "VARIABLE" else Atoms((text,))


class _Builder(Transformer[Token, Any]):
    def variable(self, parts: list[Token]) -> Value:
        name = _word(parts[0])
        return Value((name.text,), True, name.start, name.end)

    def atoms(self, parts: list[Token]) -> Value:
        words = [_word(part) for part in parts]
        return Value(tuple(word.text for word in words), False, words[0].start, words[-1].end)

    def feature(self, parts: list[Any]) -> Feature:
        return Feature(_word(parts[0]), parts[1])

    def features(self, parts: list[Any]) -> Features:
        return Features(tuple(parts[:-1]), _word(parts[-1]).end)

    form_features = features

    def nested(self, parts: list[Any]) -> Feature:
        name, opening, *members, closing = parts
        value = Value((), False, _word(opening).start, _word(closing).end, tuple(members))
        return Feature(_word(name), value)

    def form_feature(self, parts: list[Any]) -> Feature:
        name, equals, *value = parts
        end = _word(equals).end
        return Feature(_word(name), value[0] if value else Value(("",), False, end, end))

    def form(self, parts: list[Any]) -> syntax.Form:
        form, lemma, *features = parts
        columns = [syntax.unquoted(_word(each)) for each in (form, lemma)]
        return syntax.Form(columns[0], columns[1], features[0].members if features else ())

    def name(self, parts: list[Token]) -> Word:
        return _word(parts[0])

    def lemma(self, parts: list[Token]) -> Word:
        word = _word(parts[0])
        if parts[0].type == "STRING":
            return word._replace(text=nfc(re.sub(r"\\(.)", r"\1", parts[0][1:-1])))
        return word

    def call(self, parts: list[Any]) -> syntax.Call:
        name = _word(parts[0])
        return syntax.Call(name, *(parts[1] if parts[1:] else Features((), name.end)))

    def old_call(self, parts: list[Token]) -> syntax.Call:
        return syntax.Call(_word(parts[0]), (), _word(parts[-1]).end, is_old=True)

    def filters(self, parts: list[Features]) -> tuple[Feature, ...]:
        return parts[0].members if parts else ()

    def example(self, parts: list[Token]) -> tuple[()]:
        return ()

    def equation(self, parts: list[Any]) -> syntax.Equation:
        node, *prefixes = map(_word, parts[:-1])
        return syntax.Equation(node, tuple(prefixes), parts[-1])

    def coanchor(self, parts: list[Token]) -> syntax.Coanchor:
        return syntax.Coanchor(*map(_word, parts))

    def calls(self, parts: list[Any]) -> tuple[Any, ...]:
        return tuple(parts)

    equations = coanchors = calls

    def arguments(self, parts: list[Token]) -> tuple[Atoms | Variable, ...]:
        return tuple(map(_term, parts))

    def literal(self, parts: list[Any]) -> Formula:
        *label, predicate = (_term(part) for part in parts if isinstance(part, Token))
        if len(parts) == 1:
            return predicate
        arguments = () if isinstance(parts[-1], Token) else parts[-1]
        return Literal(label[0] if label else None, predicate, arguments)

    def dominance(self, parts: list[Token]) -> Formula:
        return Dominance(*map(_term, parts))

    def literals(self, parts: list[Any]) -> tuple[Formula, ...]:
        return tuple(parts[:-1])

    def macro(self, parts: list[Any]) -> syntax.Macro:
        name, *parameters, literals, interface = parts
        members = parameters[0].members if parameters else ()
        return syntax.Macro(_word(name), members, interface.members, literals)
