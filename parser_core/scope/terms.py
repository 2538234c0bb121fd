"""Terms as Oz and Prolog write them, which both notations of graphs are made of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from parser_core.problems import Related, Span
from parser_core.scope.graph import GraphError
from parser_core.tokens import nfc
from parser_core.typography import Typography

LIST = "["
_CLOSERS = {"(": ")", LIST: "]"}
_QUOTED = r"'(?:[^'\\]|\\.|'')*'"
_TOKEN = re.compile(rf"""(?P<name>[^\s()\[\],'"%]+|{_QUOTED})|%.*|\S""")
_TYPOGRAPHY = Typography(r"[^\s()\[\],%]")
_ESCAPE = re.compile(r"\\(.)|'(')")
_NEEDS_QUOTES = re.compile(r"""[\s()\[\],'"%]|^$""")


@dataclass(slots=True, eq=False)
class Term:
    name: str
    """Quoted only if it has to be, so that it has one spelling. `LIST` for a list."""
    arguments: list["Term"]
    span: Span

    def atom(self, what: str) -> str:
        if self.arguments or self.name == LIST:
            raise self.error(f"expected {what} here, without brackets")
        return self.name

    def error(self, message: str) -> GraphError:
        return GraphError("syntax", message, self.span)


def read_terms(text: str, file: str) -> list[Term]:
    """Blanks or commas separate arguments, and `%` starts a comment."""
    terms: list[Term] = []
    siblings = terms
    unclosed: list[tuple[Term, str, Span]] = []
    previous = ""
    for token, is_name, span in _tokens(text, file):
        if is_name:
            siblings.append(Term(_plain(token) if token[0] == "'" else token, [], span))
        elif token == LIST or (token == "(" and previous == "name"):
            if token == LIST:
                siblings.append(Term(LIST, [], span))
            unclosed.append((siblings[-1], token, span))
            siblings = siblings[-1].arguments
        elif token in ")]" and unclosed and previous not in (",", "("):
            term, opener, opened = unclosed.pop()
            if token != _CLOSERS[opener]:
                message = f"expected '{_CLOSERS[opener]}' before this '{token}'"
                raise GraphError("syntax", message, span, [Related(opened, "opened here")])
            term.span = Span(file, *term.span[1:3], *span[3:])
            siblings = unclosed[-1][0].arguments if unclosed else terms
        elif token != "," or not unclosed or previous not in ("name", ")", "]"):
            raise GraphError("syntax", _stray(token, previous), span)
        previous = "name" if is_name else token
    if unclosed:
        _, opener, opened = unclosed[-1]
        raise GraphError("syntax", f"this '{opener}' is never closed", opened)
    return terms


def _tokens(text: str, file: str) -> Iterator[tuple[str, bool, Span]]:
    for number, line in enumerate(_TYPOGRAPHY.plain(text).split("\n"), 1):
        for match in _TOKEN.finditer(line):
            if (token := match[0])[0] != "%":
                span = Span(file, number, match.start() + 1, number, match.end() + 1)
                yield nfc(token), match.lastgroup is not None, span


def _plain(quoted: str) -> str:
    name = _ESCAPE.sub(lambda match: match[1] or match[2], quoted[1:-1])
    if _NEEDS_QUOTES.search(name):
        return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"
    return name


def _stray(token: str, previous: str) -> str:
    if token == "'":
        return "this quote is not closed on its line"
    if token == '"':
        return "names are quoted with ', not with \""
    if token == "(" or previous in (",", "(", LIST):
        return f"expected a name before this '{token}'"
    return "this ',' is outside all brackets" if token == "," else f"this '{token}' closes nothing"
