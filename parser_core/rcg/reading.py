"""Reads RCG and CFG text. A line with an error costs only itself."""

from collections.abc import Iterator
from itertools import pairwise

from parser_core.problems import Problem, in_file_order
from parser_core.rcg.grammar import DEFAULT_START, Call, Production, RangeGrammar, Symbol
from parser_core.rcg.notation.gluing import glued_symbols
from parser_core.rcg.notation.lines import extent, named, read_lines, without_comment
from parser_core.rcg.notation.tokens import CFG, RCG, Kind, Token, is_capitalised, is_epsilon, quote
from parser_core.wording import did_you_mean, nearest


def read_rcg(text: str, file: str) -> RangeGrammar:
    """In TuLiPA's brackets, the papers' notation, or both."""
    lines = read_lines(RCG, text, file)
    clauses = [without_comment(tokens) for tokens in lines.clauses]
    read = [_production(tokens) for tokens in clauses]
    letters = {
        symbol.text
        for _, symbols in read
        for _, symbol in symbols
        if len(symbol.text) == 1 and not symbol.is_variable
    }
    productions = []
    for tokens, (production, symbols) in zip(clauses, read, strict=True):
        problems = list(_slips(tokens, symbols))
        bare = {s for token, s in symbols if token.kind is Kind.WORD and token.text[0] != "_"}
        if any(len(symbol.text) > 1 for symbol in bare):
            problems += glued_symbols(production, bare, letters)
        lines.problems += problems
        if any(problem.severity == "error" for problem in problems):
            lines.broken.append(tokens)
        else:
            productions.append(production)
    return RangeGrammar(
        productions,
        lines.start.predicate if lines.start else DEFAULT_START,
        lines.start.span if lines.start else None,
        in_file_order(lines.problems),
        broken=[named(token) for tokens in lines.broken for token in _predicates(tokens)],
    )


def symbol_of(token: Token) -> Symbol | None:
    """What a token means within an argument; None for the empty string."""
    value = token.value
    if token.kind is Kind.QUOTED:
        is_marked = token.text[0] == "_"
        if not value:
            return None
    elif value.lower() == "eps" or (token.kind is Kind.WORD and is_epsilon(value)):
        return None
    else:
        is_marked = value.startswith("_")
    if is_marked:
        return Symbol(value[1:], True, token.span)
    return Symbol(value, token.kind is Kind.WORD and is_capitalised(value), token.span)


def _production(tokens: list[Token]) -> tuple[Production, list[tuple[Token, Symbol]]]:
    calls, symbols = [], []
    name = tokens[0]
    arguments: list[list[Symbol]] = []
    for token in tokens:
        if token.kind is Kind.OPEN:
            arguments = [[]]
        elif not arguments:
            name = token
        elif token.kind is Kind.COMMA:
            arguments.append([])
        elif token.kind is Kind.CLOSE:
            calls.append(Call(name.value, tuple(map(tuple, arguments)), name.span))
            arguments = []
        elif symbol := symbol_of(token):
            arguments[-1].append(symbol)
            symbols.append((token, symbol))
    return Production(calls[0], tuple(calls[1:]), extent(tokens[0].span, tokens[-1].span)), symbols


def _slips(tokens: list[Token], symbols: list[tuple[Token, Symbol]]) -> Iterator[Problem]:
    last = tokens[-1]
    if last.kind in (Kind.WORD, Kind.BRACKETED) and not is_epsilon(last.value):
        message = f"expected a predicate with its arguments, or ε, found '{last.text}'"
        yield Problem("syntax", "error", message, last.span)
    variables = {symbol.text for _, symbol in symbols if symbol.is_variable}
    for token, symbol in symbols:
        if not symbol.text and token.kind is not Kind.QUOTED:
            message = (
                'a variable needs a name; the terminal is written "_"'
                if symbol.is_variable
                else "these brackets hold no symbol; the empty string is written [Eps]"
            )
            yield Problem("syntax", "error", message, token.span)
        elif token.kind is Kind.BRACKETED and not symbol.is_variable:
            is_variable = symbol.text in variables and is_capitalised(symbol.text)
            if is_variable or is_epsilon(symbol.text):
                near = (f"[_{symbol.text}]" if is_variable else "[Eps]",)
                yield _doubt(token, f"'{token.text}' is a terminal", near)


def _doubt(token: Token, reading: str, near: tuple[str, ...]) -> Problem:
    message = f"{reading}{did_you_mean(near) or '.'} To keep it so, write {quote(token.value)}"
    return Problem("doubtful-terminal", "warning", message, token.span, (), near)


def _predicates(tokens: list[Token]) -> list[Token]:
    """Of a broken line."""
    later = [name for name, after in pairwise(tokens[1:]) if after.kind is Kind.OPEN]
    return [token for token in (tokens[0], *later) if token.kind in (Kind.WORD, Kind.QUOTED)]


def read_cfg(text: str, file: str) -> RangeGrammar:
    """`S -> a S b` becomes `S(a X1 b) -> S(X1)`."""
    lines = read_lines(CFG, text, file)
    problems = lines.problems
    lefts = [named(tokens[0]) for tokens in lines.clauses]
    if not lines.declared:
        lefts += [named(tokens[0]) for tokens in lines.broken if tokens[0].kind is Kind.WORD]
    nonterminals = {call.predicate for call in (*lines.declared, *lefts)}
    productions, rights = [], []
    for tokens in lines.clauses:
        for mark, *right in _alternatives(without_comment(tokens)):
            productions.append(_rule(tokens[0], mark, right, nonterminals))
            rights.append(right)
        problems += _doubtful_marks(tokens)
    problems += _doubtful_terminals(rights, nonterminals, bool(lines.declared))
    bars = (token for tokens in lines.clauses for token in tokens if token.kind is Kind.BAR)
    if lines.declared and (bar := next(bars, None)):  # Only such a file can be TuLiPA's.
        message = "'|' separates alternatives, while TuLiPA reads a terminal; that is written \"|\""
        problems.append(Problem("alternatives", "note", message, bar.span))
    default = DEFAULT_START if DEFAULT_START in nonterminals or not lefts else lefts[0].predicate
    words = (token for tokens in lines.broken for token in tokens if token.kind is Kind.WORD)
    return RangeGrammar(
        productions,
        lines.start.predicate if lines.start else default,
        lines.start.span if lines.start else None,
        in_file_order(problems),
        context_free=True,
        declared=lines.declared,
        broken=[named(token) for token in words if token.value in nonterminals],
    )


def _alternatives(tokens: list[Token]) -> list[list[Token]]:
    """Each with the arrow or bar before it."""
    alternatives: list[list[Token]] = []
    for token in tokens[1:]:
        if token.kind in (Kind.ARROW, Kind.BAR):
            alternatives.append([])
        alternatives[-1].append(token)
    return alternatives


def _rule(left: Token, mark: Token, right: list[Token], nonterminals: set[str]) -> Production:
    argument: list[Symbol] = []
    body: list[Call] = []
    for token in right:
        value = token.value
        if token.kind is Kind.WORD and value in nonterminals:
            argument.append(Symbol(f"X{len(body) + 1}", True, token.span))
            body.append(Call(value, ((argument[-1],),), token.span))
        elif token.kind is Kind.QUOTED or not is_epsilon(value):
            argument.append(Symbol(value, False, token.span))
    first = left if mark.kind is Kind.ARROW else right[0] if right else mark
    span = extent(first.span, (right[-1] if right else mark).span)
    return Production(Call(left.value, (tuple(argument),), left.span), tuple(body), span)


def _doubtful_terminals(
    rights: list[list[Token]], nonterminals: set[str], has_declarations: bool
) -> Iterator[Problem]:
    """Words in capitals that may be nonterminals, misspelt or still without a rule; each once."""
    first: dict[str, Token] = {}
    beside_nonterminals = set()
    for right in rights:
        words = {token.value: token for token in reversed(right) if token.kind is Kind.WORD}
        for word in filter(str.isupper, words.keys() - nonterminals):
            first.setdefault(word, words[word])
            if not nonterminals.isdisjoint(words):
                beside_nonterminals.add(word)
    for word, token in first.items():
        near = nearest(word, nonterminals)
        if near or (word in beside_nonterminals and not has_declarations):
            lack = "is not declared" if has_declarations else "has no rule"
            yield _doubt(token, f"'{word}' {lack}, so it is a terminal", near)


def _doubtful_marks(tokens: list[Token]) -> Iterator[Problem]:
    """A `|` or `%` that stands where only a terminal makes sense."""
    if tokens[-1].text.rstrip() == "%":
        message = "'%' starts a comment; the terminal is written \"%\""
        yield Problem("doubtful-terminal", "warning", message, tokens[-1].span)
    alternatives = _alternatives(without_comment(tokens))
    for first, second in pairwise(alternatives):
        if len(first) == 1 or (len(second) == 1 and second is alternatives[-1]):
            message = (
                "this '|' makes an empty alternative; write ε for that, or \"|\" for the terminal"
            )
            yield Problem("doubtful-terminal", "warning", message, second[0].span)
