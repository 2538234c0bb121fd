"""Words for a syntax error: the likely slip if there is one, else what was wanted."""

import re
from typing import NamedTuple

from metagrammar.language.reading.parser import END, Stuck, expected_after, parse
from metagrammar.language.reading.tokens import (
    CLOSERS,
    CONTEXTUAL_ITEM_KEYWORDS,
    ITEM_KEYWORDS,
    KEYWORDS,
    Token,
    between,
)
from metagrammar.language.statements import Place
from parser_core.wording import did_you_mean, listing, nearest, quoted

_OPENERS = {closer: opener for opener, closer in CLOSERS.items()}
_HEADER = ("import", "export", "declare")
_DIMENSIONS = ("<syn>", "<sem>", "<iface>", "<frame>", "<lemma>", "<morpho>")
_MARKS = ("=", ":", "+=", "..", "/", ",", ";", "|", "]", ")", "}", "|}", "|]", "[", "(", "{")
_SHAPES = {
    "type": "a type reads 'type NAME = {a, b}', '= [1..3]', '= [feature : TYPE]' or 'type NAME !'",
    "feature": "a feature reads 'feature name : TYPE'",
    "property": "a property reads 'property name : TYPE'",
    "use": "a principle reads 'use name with (…) dims (syn)'",
    "mutex": "write 'mutex SET', then 'mutex SET += Class' for each member",
    "value": "write 'value Class', once for each class and without brackets",
}
_CONSTRAINTS = ("frame-constraints", "fconstraint")
_ARGUMENTS = {"include": "the name of a file", "macro": "a name and what it stands for"}


class Complaint(NamedTuple):
    message: str
    place: Place
    code: str = "syntax"
    suggestions: tuple[str, ...] = ()


def complain(tokens: list[Token], at: int) -> Complaint:
    """For an item in which the token at that index, or the end, does not fit."""
    fault = _Fault(tokens, at)
    return (
        fault.bad_token()
        or fault.misspelt_keyword()
        or fault.bracket()
        or fault.known_slip()
        or fault.missing_separator()
        or fault.plain()
    )


def _shown(token: Token) -> str:
    text = token.text.partition("\n")[0]
    return f"'{text}'" if len(text) <= 40 else f"'{text[:39]}…'"


class _Fault:
    def __init__(self, tokens: list[Token], at: int) -> None:
        self.tokens, self.at = tokens, at
        self.previous = tokens[at - 1] if at else Token("", "", tokens[0].place)
        self.found = tokens[at] if at < len(tokens) else Token(END, "", self.previous.place)
        self.expected = expected_after(tokens[:at])
        self.open: list[int] = []
        self.pairs: dict[int, int] = {}
        for index, token in enumerate(tokens[:at]):
            if token.kind in CLOSERS:
                self.open.append(index)
            elif token.kind in _OPENERS:
                self.pairs[self.open.pop()] = index
        self.inside = tokens[self.open[-1]].kind if self.open else ""

    def here(self, message: str, suggestions: tuple[str, ...] = ()) -> Complaint:
        message += did_you_mean(suggestions)
        return Complaint(message, self.found.place, suggestions=suggestions)

    def mends(self, start: int, end: int, kind: str, reach: int = 2) -> bool:
        """Whether parsing gets further with one token in place of those from `start` to `end`."""
        trial = [*self.tokens[:start], Token(kind, kind, self.found.place), *self.tokens[end:]]
        result = parse(trial)
        return not isinstance(result, Stuck) or result.at > self.at - (end - start) + reach

    def bad_token(self) -> Complaint | None:
        kind, text = self.found.kind, self.found.text
        strays = [t for t in self.tokens[self.at :] if t.kind == "STRAY" and t.text == '"']
        long = [t for t in self.tokens[: self.at + 1] if t.kind == "STRING" and "\n" in t.text]
        if text == '"' or (strays and long):
            line, column, *_ = (*long, self.found)[0].place
            return Complaint("this string is never closed", Place(line, column, line, column + 1))
        if kind == "BAD_NAME":
            return self.here(f"a name cannot start with a digit, as {_shown(self.found)} does")
        if kind == "UNKNOWN_DIMENSION":
            if text[1] == "/":
                return self.here(f"a dimension ends with '}}', not with '{text}'")
            message = f"{text} is none of the dimensions {listing(_DIMENSIONS)}"
            return self.here(message, nearest(text, _DIMENSIONS))
        ahead = "".join(token.text for token in self.tokens[self.at : self.at + 2])
        if text == "#" or ahead in ("//", "/*"):
            return self.here("a comment starts with '%'")
        if kind == "STRAY" and text in "'“”‘’«»":
            return self.here('a string stands in straight double quotes, "like this"')
        if text == ">" and ("RELATION" in self.expected or self.previous.kind == "="):
            return self.here("this is no relation; write '->' for dominance, '>>' for precedence")
        if kind == "STRAY":
            shown = f"'{text}'" if text.isprintable() else f"U+{ord(text):04X}"
            return self.here(f"the character {shown} has no meaning here")
        return None

    def misspelt_keyword(self) -> Complaint | None:
        if not self.open and (self.at == 0 or END in self.expected) and self.found.kind == "NAME":
            known = {*ITEM_KEYWORDS, *CONTEXTUAL_ITEM_KEYWORDS, "include"}
            known |= self.expected & KEYWORDS
            if near := nearest(self.found.text, sorted(known), 1):
                return self.here(f"{_shown(self.found)} is not a keyword", near)
        for index in (self.at, self.at - 1):
            if 0 <= index < len(self.tokens) and (word := self.tokens[index]).kind == "NAME":
                for keyword in nearest(word.text, sorted(KEYWORDS), 1):
                    if self.mends(index, index + 1, keyword, 1):
                        message = f"'{word.text}' is not a keyword{did_you_mean([keyword])}"
                        return Complaint(message, word.place, suggestions=(keyword,))
        return None

    def surplus(self, opener: str) -> int:
        kinds = [token.kind for token in self.tokens]
        return kinds.count(opener) - kinds.count(CLOSERS[opener])

    def bracket(self) -> Complaint | None:
        kind = self.found.kind
        closer = CLOSERS.get(self.inside)
        if kind in _OPENERS and kind != closer and self.surplus(_OPENERS[kind]) < 0:
            if closer in self.expected and self.surplus(self.inside) > 0:
                return self.here(f"expected '{closer}' to close the '{self.inside}', not '{kind}'")
            return self.here(f"this '{kind}' closes nothing")
        unclosed = closer and self.surplus(self.inside) > 0
        if unclosed and (kind == END or self.mends(self.at, self.at, closer or "", 1)):
            opener = self.tokens[self.unclosed() if kind == END else self.open[-1]]
            return Complaint(f"this '{opener.kind}' is never closed", opener.place)
        if not self.open and self.previous.kind == "}" and self.surplus("{") < 0:
            message = "this '}' ends the class, but more follows; is a '{' missing before it?"
            if self.tokens[0].kind == "class":
                return Complaint(message, self.previous.place)
        return None

    def unclosed(self) -> int:
        """The opener that lacks its closer. An inner one may have taken that of an outer one."""
        indents: dict[int, int] = {}
        for token in self.tokens:
            indents.setdefault(token.place.line, token.place.column)
        culprit = self.open[-1]
        for start, end in sorted(self.pairs.items()):
            opener, closer = self.tokens[start], self.tokens[end]
            if (
                start > culprit
                and opener.kind == self.inside
                and indents[closer.place.line] == closer.place.column
                and indents[self.tokens[culprit].place.line] == closer.place.column
                and indents[opener.place.line] > closer.place.column
            ):
                culprit = start
        return culprit

    def known_slip(self) -> Complaint | None:
        kind, before, expected = self.found.kind, self.previous, self.expected
        if self.tokens[0].kind in _CONSTRAINTS and self.at > 1:
            after = self.tokens[self.at + 1 : self.at + 2]
            joins = before.kind == "NAME" and after and after[0].kind == "NAME"
            if joins and (kind == "&" or (kind == "," and self.on_one_line(after[0]))):
                mended = f"{before.text} {after[0].text}"
                return self.here(
                    f"a constraint joins its conditions with blanks, not with '{kind}': "
                    f"write '{mended}'"
                )
        if kind in KEYWORDS and kind not in _HEADER and self.mends(self.at, self.at + 1, "NAME"):
            return self.here(f"'{kind}' is a keyword, and cannot be used as a name")
        if kind in _HEADER and not self.open and END in expected and self.tokens[0].kind == "class":
            order = "'import', 'export', 'declare' and its body, in this order and once each"
            return self.here(f"'{kind}' cannot stand here: a class has {order}")
        if (
            kind == ","
            and "NAME" in expected
            and expected & {END, "]"}
            and "STRING" not in expected
        ):
            return self.here("the names in this list are separated by blanks, not by ','")
        if before.kind == "," and kind in _OPENERS:
            return Complaint(f"nothing follows this ',' before the '{kind}'", before.place)
        if before.kind == "=" and kind in (",", "]", ")") and self.inside in ("[", "("):
            name = self.tokens[self.at - 2]
            return Complaint(f"{_shown(name)} has no value", between(name.place, before.place))
        if kind in (";", "|") and ",,," in expected:
            message = f"the children of a node follow each other without '{kind}'"
            return self.here(message + (" (a choice needs '->' and '>>')" if kind == "|" else ""))
        in_list = kind == "|" and self.inside in ("[", "(") and "," in expected
        if in_list or (kind == "," and self.inside == "{" and expected <= {"|", ".", "}"}):
            return self.here("a choice of values is written '@{a, b}'")
        for wrong, right in ((";", ","), (",", ";"), (":", "="), ("=", ":"), ("|", ",")):
            if kind == wrong and self.mends(self.at, self.at + 1, right):
                return self.here(f"write '{right}' here, not '{wrong}'")
        if before.kind == "NAME" and "[" in expected and self.starts_call():
            message = f"a class is imported or called with brackets: '{before.text}[]'"
            return Complaint(message, before.place)
        if kind in ("?", "!") and "VARIABLE" in expected:
            return self.here(f"a name must follow '{kind}'")
        if kind == "VARIABLE" and self.previous.kind in ("{", ",") and "STRING" in expected:
            return self.here("only constants can be listed here, not a variable")
        return None

    def on_one_line(self, token: Token) -> bool:
        return token.place.line == self.found.place.line

    def starts_call(self) -> bool:
        if not self.open:
            return self.expected == {"["}
        return "<-" in self.expected and self.found.kind in (";", "|", "}", ")", "*=")

    def missing_separator(self) -> Complaint | None:
        if self.tokens[0].kind == "frame-constraints" and self.found.kind in ("->", "<->"):
            # The left side of the next constraint has been read as more of the right side.
            start = next(n for n, token in enumerate(self.tokens) if self.on_one_line(token))
            if 0 < start < self.at and self.mends(start, start, ",", 1):
                last, first = self.tokens[start - 1 : start + 1]
                message = f"a ',' is missing between {_shown(last)} and {_shown(first)}"
                return Complaint(message, last.place)
        for mark in (";", ","):
            if mark in self.expected and self.mends(self.at, self.at, mark):
                message = f"a '{mark}' is missing between {_shown(self.previous)} and "
                return Complaint(message + _shown(self.found), self.previous.place)
        return None

    def plain(self) -> Complaint:
        keyword = self.tokens[0].kind
        if self.at == 0 and self.found.text in _ARGUMENTS:
            return self.here(
                f"'{self.found.text}' must be followed by {_ARGUMENTS[self.found.text]}"
            )
        if self.at == 0:
            return self.here(f"expected a class or a declaration, found {_shown(self.found)}")
        if END in self.expected and (keyword != "class" or "{" not in self.expected):
            what = "class" if keyword == "class" else f"'{keyword}' line"
            message = f"{_shown(self.found)} stands after the end of the {what}"
        else:
            message = f"expected {listing(self.wanted(), 'or', 8)} after {_shown(self.previous)}"
            message += f", found {_shown(self.found)}" if self.found.kind != END else ""
        same_line = self.found.place.line == self.previous.place.end_line
        if keyword in _SHAPES and (same_line or END not in self.expected):
            message += f"; {_SHAPES[keyword]}"
        return self.here(message)

    def wanted(self) -> list[str]:
        expected = self.expected
        closers = quoted(mark for mark in _OPENERS if mark in expected)
        if "{|" in expected:
            return ["a statement", *closers]
        if "STRING" in expected:
            return ["a value", *closers]
        words = ["a name"] if "NAME" in expected else []
        words += ["a number"] if "INTEGER" in expected else []
        words += quoted(sorted(expected & KEYWORDS))
        words += ["a relation such as '->'"] if "RELATION" in expected else []
        words += ["'->'"] if "->" in expected and "RELATION" not in expected else []
        marks = [mark for mark in _MARKS if mark in expected]
        if closers:
            marks = [mark for mark in marks if mark not in CLOSERS]
        return words + quoted(marks) or quoted(
            k for k in sorted(expected) if not re.match(r"\w", k)
        )
