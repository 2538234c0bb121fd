"""Words for a syntax error: the likely slip if there is one, else what was wanted."""

from collections.abc import Sequence

from metagrammar.lalr import END
from metagrammar.smg.parser import Start, expected_at
from metagrammar.smg.syntax import joined
from metagrammar.smg.tokens import Token
from parser_core.problems import Problem, Span
from parser_core.wording import did_you_mean, listing, nearest

CLOSERS = {"(": ")", "[": "]", "{": "}"}

_FOREIGN = {
    "->": "in SMG, the parent is written 'A >> B'",
    "->+": "in SMG, dominance is written 'A >>+ B'",
    "->*": "SMG has 'A >>+ B', with at least one edge, and no reflexive dominance",
    ">>*": "in SMG, precedence is written 'A < B', and '>>' and '>>+' are dominance",
    ">": "precedence is written 'A < B', and the parent 'A >> B'",
    "?": "a node is a bare name in SMG, and a variable is written '$name'",
    "*=": "SMG has no interface; the hypertag is written 'desc.ht = value([…])'",
    "==": "an equation has one '='",
    ":=": "an equation has one '='",
    "!=": "a value is excluded by '= value(~a)'",
    "&": "in a guard, 'and' is written ','",
    "&&": "in a guard, 'and' is written ','",
    "||": "in a guard, 'or' is written '|'",
    '"': "this string is never closed",
    "'": "a word with an apostrophe at its end goes in double quotes",
}
XMG_WORDS = {
    "import": "in SMG, a class inherits by '<: parent;' within its braces",
    "export": "SMG has no 'export': an equal name is the same node in all classes",
    "declare": "SMG has no 'declare': a node exists once it is mentioned",
    "value": "SMG has no 'value' lines: the classes without heirs give the trees",
    "include": "SMG has no 'include': a metagrammar is one file",
    "use": "SMG has no principles",
    "mutex": "SMG has no 'mutex': let the classes give one feature of 'desc' different values",
    **dict.fromkeys(("type", "feature", "property"), "SMG declares no types or features"),
}
_WANTED = {"NAME": "a name", END: "';'", "BAR": "'|'"}
_VALUE_STARTS = {"STRING", "+", "-", "*", "@", "~", "[", "$", "VALUE", "NAME"}
_PATH_STARTS = {"NODE", "FATHER", "DESC", "$", "VALUE"}
_RELATIONS = (">>", ">>+", "<")


def shown(token: Token) -> str:
    text = f'"{token.text}"' if token.kind == "STRING" else token.text
    if not text.isprintable():
        return f"the character U+{ord(next(c for c in text if not c.isprintable())):04X}"
    return f"'{text}'" if len(text) <= 40 else f"'{text[:39]}…'"


def syntax_error(message: str, span: Span, suggestions: tuple[str, ...] = ()) -> Problem:
    return Problem("syntax", "error", message + did_you_mean(suggestions), span, (), suggestions)


def complain(tokens: Sequence[Token], at: int, start: Start) -> Problem:
    """For a statement or declaration in which the token at that index, or the end, does not fit."""
    found = tokens[min(at, len(tokens) - 1)]
    if problem := _foreign(tokens, at) or _misspelt(tokens, at):
        return problem
    opened: list[Token] = []
    for token in tokens[:at]:
        if token.kind in CLOSERS:
            opened.append(token)
        elif token.kind in CLOSERS.values():
            opened.pop()
    if at == len(tokens) and opened:
        return syntax_error(f"this '{opened[-1].kind}' is never closed", opened[-1].span)
    expected = expected_at(tokens, at, start)
    if slip := _slip(tokens, at, opened[-1].kind if opened else "", expected):
        return syntax_error(slip, found.span)
    if at == 0:
        return syntax_error(f"no statement starts with {shown(found)}", found.span)
    if at == len(tokens):
        return syntax_error(f"expected {_wanted(expected)} after {shown(found)}", found.span)
    return syntax_error(f"expected {_wanted(expected)}, found {shown(found)}", found.span)


def _foreign(tokens: Sequence[Token], at: int) -> Problem | None:
    first = tokens[0]
    if first.kind == "NAME" and first.text in XMG_WORDS and at <= 1:
        return syntax_error(XMG_WORDS[first.text], first.span)
    for token in tokens[at:]:
        if token.kind in ("FOREIGN", "STRAY") and token.text in _FOREIGN:
            return syntax_error(_FOREIGN[token.text], token.span)
        if token.kind == "FOREIGN":
            message = f"SMG has no dimensions such as {token.text}: statements stand in the class"
            return syntax_error(message, token.span)
    return None


def _misspelt(tokens: Sequence[Token], at: int) -> Problem | None:
    for index in (at, at - 1):
        if not 0 <= index < len(tokens) - 1 or tokens[index].kind != "NAME":
            continue
        word, following = tokens[index], tokens[index + 1].kind
        keywords = {"(": ("node", "father", "value"), ".": ("desc",), ":": ("desc",)}.get(
            following, ("node",) if index == 0 and following == "NAME" else ()
        )
        if following == ":" and index:
            continue
        if near := nearest(word.text, keywords):
            return syntax_error(f"'{word.text}' is no keyword", word.span, near)
        if following == "." and (index == 0 or tokens[index - 1].kind not in (".", "@", "$")):
            message = f"a path starts at 'node({word.text})', 'desc' or a '$variable'"
            return syntax_error(message, joined(word.span, tokens[index + 1].span))
    return None


def _slip(tokens: Sequence[Token], at: int, inside: str, expected: frozenset[str]) -> str | None:
    kinds = [token.kind for token in tokens]
    found, first = "".join(kinds[at : at + 1]), tokens[0]
    if inside == "[" and found == "=":
        return "in SMG, a feature is written 'name: value'"
    if inside == "[" and found in (";", "NAME") and "," in expected:
        return "features are separated by ','"
    if found == "{" and "@" in kinds[at - 1 : at]:
        return "in SMG, a set of values is written 'a|b'"
    if found == "{":
        return "SMG has no blocks within a class; children are given by 'A >> B;'"
    if first.text == "node" and at <= 2 and ":" not in kinds[: at + 1] and kinds[1:2] != ["("]:
        return "a node is described by 'node A : [feature: value]'"
    if first.text == "node" and found == ":" and kinds[1] == "(":
        return "write 'node A : […]', or 'node(A).feature = …'"
    if first.text == "node" and kinds[1:2] == ["("] and at < 5 and found in ("=", ","):
        return "in SMG, a mark is a feature: 'node A : [type: subst]'"
    if first.kind == "NAME" and at == 1 and found == ":":
        return f"a node is described by 'node {first.text} : […]'"
    if first.kind == "NAME" and at == 1 and found in ("[", ""):
        return f"classes are not called in SMG: inherit by '<: {first.text};', or need a resource"
    if END in expected and found in ("|", "BAR"):
        return "statements have no disjunction; let several classes supply one resource"
    if END in expected and found == "," and first.kind in ("<:", "+", "-"):
        return f"write one '{first.kind} name;' for each"
    if END in expected and found in (",", *_RELATIONS):
        return "a statement holds one constraint, and ends with ';'"
    if at > 1 and kinds[:2] == ["NAME", "="] and expected == {"NAME"} and found:
        return f"'{first.text} = B' joins two nodes; features are reached by 'node({first.text}).f'"
    return None


def _wanted(expected: frozenset[str]) -> str:
    words = []
    if "STRING" in expected:
        words.append("a path or a value" if "DESC" in expected else "a value")
        expected -= _VALUE_STARTS | _PATH_STARTS
    elif "DESC" in expected:
        words.append("an equation, such as 'node(A).f = value(v)'")
        expected -= _PATH_STARTS | {"("}
    if len(expected) > 1:
        expected -= {"::", "@"}
    words += sorted({_WANTED.get(kind, f"'{kind}'") for kind in expected})
    return listing(words, "or", most=8)
